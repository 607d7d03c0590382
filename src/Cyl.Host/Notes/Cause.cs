namespace Cyl.Host.Notes;

/// <summary>
/// Why a fit did not converge. Results store these names, so none may change. docs/notes.md says what each means.
/// </summary>
internal enum CauseCode
{
    NeedsPositiveValues,
    TooFewRows,
    RunsOff,
    Unbounded,
    Objection,
    Unsettled,
    ZeroDensity,
    NoNumber,
    Exception,
    TimedOut,
    Interrupted,
    OutOfMemory,
    WrongLikelihood,
    WrongMass,
    CellsNotIntegrated,
    Spike,
    HostFault,
    NoOrder,
    SpareComponent,
    EmptyState,
}

/// <summary>Why a fit did not converge.</summary>
/// <param name="Code">What programs go by.</param>
/// <param name="Text">A clause without a full stop, such as "gamma runs to 0".</param>
internal sealed record Cause(CauseCode Code, string Text)
{
    public override string ToString() => Text;
}
