using System.Security.Cryptography;
using System.Text;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host;

// What it takes to score a result's fits on other rows.
public sealed partial record ComparisonResult
{
    /// <summary>The names of its ranked models, or of those among them that are asked for.</summary>
    /// <exception cref="InputException">One that is asked for has no fit, or none has.</exception>
    internal string[] RankedNames(IReadOnlyList<string>? asked) => asked is null || asked.Contains("all")
        ? [RowNamed(null).Name, .. Models.Skip(1).Where(model => model.Rank is not null).Select(model => model.Name)]
        : [.. asked.Select(name => RowNamed(name).Name).Distinct()];

    internal string FitsHash() =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Json.Write(Models.Select(model =>
            new { model.Name, model.Design, Estimates = model.Parameters.Values.Select(one => one.Estimate).ToArray() })
            .ToArray()))));

    /// <summary>The options that take new rows as its own were taken.</summary>
    internal ReadOptions ToRead(ReadOptions given)
    {
        ReadOptions options = given with { Like = Data, ZeroMass = given.ZeroMass || Options.ZeroMass };
        if (given.Rounded is not null || Data.Rounding is not { } taken)
            return options;

        // Tracks and tables have cells without being asked.
        bool isFound = NoteDetails.Any(note => note.Kind == NoteCode.RoundingFound);
        bool isTable = NoteDetails.Any(note => note.Kind == NoteCode.FrequencyTable);
        double turn = Data.AngleUnit switch { AngleUnit.Degrees => 360, AngleUnit.Hours => 24, _ => Math.Tau };
        turn /= Data.AngleUnitSource.StartsWith(DataSummary.InTens, StringComparison.Ordinal) ? 10 : 1;
        bool isExact = taken is { AngleStep: 0, ValueStep: 0 } && (Data.Positions is not null || Options.ZeroMass);
        return isTable ? options : options with
        {
            Rounded = isFound ? Rounding.Auto
                : isExact ? null
                : new Rounding(taken.AngleStep * turn / Math.Tau, taken.ValueStep),
            Calm = given.Calm ?? (taken.Calms > 0 || !isFound ? taken.CalmThreshold : null),
        };
    }
}
