using System.Text.RegularExpressions;
using Cyl.Host.Notes;

namespace Cyl.Host.Results;

/// <summary>
/// The migration of notes stored by version 0.1, which had no codes. Its sentences can no longer change, so their words
/// identify them.
/// </summary>
internal static class FirstReleaseNotes
{
    private const string Name = @"(?<model>[\w-]+)";

    private static readonly (NoteCode Code, string Start)[] Sentences =
    [
        (NoteCode.SerialCorrelation, "Neighbouring rows are correlated"),
        (NoteCode.CoarseRounding, @"The \w+ are coarsely rounded"),
        (NoteCode.Pile, @"\d+% of the \w+ are exactly"),
        (NoteCode.SmallSample, @"With \d+ rows, "),
        (NoteCode.NoMaximum, $"{Name} has no maximum"),
        (NoteCode.RegularMaximum, $"{Name}: elsewhere "),
        (NoteCode.ParametersPassedOver, $"{Name}: the search had to pass over"),
        (NoteCode.MassDoubted, $"{Name}: (its density integrates|it could not be confirmed)"),
        (NoteCode.NotTheMaximum, $"A profile of {Name} found"),
        (NoteCode.MassBelowZero, "No value is negative, yet"),
        (NoteCode.SamplerFailed, $"The sampler of {Name} failed"),
        (NoteCode.OnEdge, "On an edge of the range"),
        (NoteCode.NoStandardErrors, $"{Name} has no standard errors or intervals"),
        (NoteCode.NotIdentified, $"{Name} has no standard errors: these data"),
        (NoteCode.NotSmooth, $"{Name} has no standard errors: its likelihood"),
        (NoteCode.NotTested, @"[\w-]+ is not tested within"),
        (NoteCode.NoChiSquareLaw, "No chi-square law holds"),
        (NoteCode.ReplicatesLost, @"\d+ of \d+ bootstrap replicates"),
        (NoteCode.ResamplesLost, @"\d+ of \d+ resamples of the rows"),
        (NoteCode.NoHeldOutScore, $"{Name} has no held-out score"),
        (NoteCode.FoldsOfCounts, "The folds are stretches"),
        (NoteCode.BadFit, $"Even the best model, {Name}, fits badly"),
        (NoteCode.DoubtfulFit, $"Even the best model, {Name}, may fit badly"),
        (NoteCode.NoTestOfFit, $"{Name} has no test of fit"),
        (NoteCode.NoTestOfFitOnSphere, "There is no test of fit on the sphere"),
        (NoteCode.TestOfFitRough, $"The test of fit (takes the rows|of {Name} lost)"),
    ];

    /// <summary>
    /// The note that a sentence was. One about the reading of the file, or a program's own, gets the code "other".
    /// </summary>
    public static Note Recognize(string text)
    {
        foreach ((NoteCode code, string start) in Sentences)
        {
            if (Regex.Match(text, "^" + start) is { Success: true } match)
                return new Note(code, text, match.Groups["model"] is { Success: true } model ? model.Value : null);
        }
        return new Note(NoteCode.Other, text);
    }
}
