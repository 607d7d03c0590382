using static Cyl.Host.Notes.NoteCode;

namespace Cyl.Host.Notes;

/// <summary>A part of a report that a note can concern.</summary>
[Flags]
internal enum Topic
{
    Data = 1,
    Ranking = 2,
    Tests = 4,
    Estimates = 8,
    Densities = 16,
    Goodness = 32,
    Marginals = 64,
    Regression = 128,
    States = 256,
    Effects = 512,
}

/// <summary>Which parts of a report each kind of note concerns.</summary>
internal static class NoteTopics
{
    /// <summary>Whether a note only says what was done, and asks nothing of the user.</summary>
    public static bool IsRemark(Note note, bool hasTimes) => note.Kind switch
    {
        LinesSkipped or SheetChosen or SeriesFolded or SenseUnknown or VectorsScaled or MarkedRows or MergedCells
            or FrequencyTable => true,
        SharesScaled or RowsReordered or RoundingFound or NoteCode.SerialCorrelation or ModelsTried => true,
        ParameterMeaning or OnEdge or NoChiSquareLaw or ParametersPassedOver or PositionsSetAside or SharedZero => true,
        MassBelowZero => note.Model is null,
        TimeGaps => hasTimes,
        _ => false,
    };

    public static Topic Of(NoteCode code) => code switch
    {
        NoteCode.SerialCorrelation or NoMaximum or NotSmooth => Topic.Ranking | Topic.Tests | Topic.Estimates,
        CorrelationIgnored or FewEffectiveRows or NoRobustErrors => Topic.Ranking | Topic.Tests | Topic.Estimates,
        FewTracks => Topic.Estimates,
        BootstrapWithheld => Topic.Tests | Topic.Goodness,
        CoarseRounding or RoundingMatters or RoundingDoubted => Topic.Data | Topic.Estimates,
        Pile => Topic.Data | Topic.Ranking,
        SmallSample or OnEdge => Topic.Tests | Topic.Estimates,
        WorkLimit or Interrupted or SearchCapped => Topic.Ranking,
        ModelsTried or RegularMaximum or ParametersPassedOver or MassDoubted or NotTheMaximum => Topic.Ranking,
        ResamplesLost or NoHeldOutScore or FoldsOfCounts => Topic.Ranking,
        NotTested or NoChiSquareLaw or ReplicatesLost => Topic.Tests,
        NoStandardErrors or NotIdentified or SharedZero or NotDetermined or ParameterMeaning => Topic.Estimates,
        DropsOut or WeakComponent => Topic.Ranking | Topic.Estimates,
        SteepEffect => Topic.Effects | Topic.Estimates,
        SamplerFailed => Topic.Densities,
        MassBelowZero => Topic.Marginals,
        BadFit or DoubtfulFit or NoTestOfFitOnSphere => Topic.Ranking | Topic.Goodness,
        NoTestOfFit or TestOfFitRough => Topic.Goodness,
        MemoryLeft => Topic.States | Topic.Goodness,
        _ => Topic.Data,
    };
}
