using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>The short tables of a summary: the leaders for each answer, and an answer's states.</summary>
internal static class AnswerTables
{
    /// <summary>The laws apart from the hidden Markov models, with at most so many of each.</summary>
    public static IEnumerable<Table> Rankings(ComparisonResult result, int maxRows)
    {
        bool startsWithChains = Leaders.Answers(result)[0].ModelsDependence;
        foreach (bool ofSequence in (bool[])[startsWithChains, !startsWithChains])
        {
            if (result.AnswerRule.Ordered(result.Models, ofSequence) is [_, ..] models)
                yield return Ranking(result, models, ofSequence, maxRows);
        }
    }

    /// <summary>A line for each component or state; with its parameters, if asked for.</summary>
    public static Table States(ComparisonResult result, ModelResult model, RegimeResult regimes, bool withParameters)
    {
        var angles = AngleDisplay.Of(result);
        (double factor, string unit) = RegimeTables.DwellUnit(regimes, result.Data.Times);
        string noun = model.ModelsDependence ? "state" : "component";
        string[] names = withParameters ? [.. regimes.States[0].Parameters.Keys] : [];
        string direction =
            $"{(angles.IsTurn ? "Turn" : "Direction")} ({angles.Name[..(angles.Unit == AngleUnit.Hours ? 1 : 3)]})";
        var table = new Table(
            $"The {noun}s of {model.Name}{(model.Design is null ? "" : ", at the covariates' means")}",
            [
                new("#"), new("Share"), new($"Dwell ({unit})"), new("Mean"), new(direction),
                .. names.Select(name => new Column(name)),
            ]);
        foreach ((int k, StateResult state) in regimes.States.Index())
        {
            table.Add(
            [
                Cell.Fixed(k + 1, 0), Cell.Figure(Numbers.Percent(state.Share.Estimate)),
                Cell.Significant(factor * state.MeanDwell?.Estimate, 3),
                state is { Mean: null, MeanDirection: not null }
                    ? Cell.Figure("none")
                    : Cell.Significant(state.Mean, 3),
                Cell.Figure(state.MeanDirection is double mean
                    ? angles.Show(mean, angles.Unit == AngleUnit.Degrees ? 0 : 2)
                    : ""),
                .. names.Select(name => Cell.Significant(state.Parameters[name].Estimate, 3)),
            ]);
        }
        return table.WithoutEmptyColumns();
    }

    private static Table Ranking(ComparisonResult result, ModelResult[] models, bool ofSequence, int maxRows)
    {
        AnswerRule rule = result.AnswerRule;
        string kind = ofSequence ? "Models of the sequence" : result.HasChain ? "Laws of one row" : "Ranking";
        string part = models.Length > maxRows ? Text.Invariant($" (the first {maxRows} of {models.Length})") : "";
        var table = new Table(
            $"{kind} by {RankingTable.NameOf(result.Options, rule.Criterion)}{part}",
            new("#"), Column.Left("Model"), new("k"), new("Log-lik."), new("Behind by"), new("Log-lik. as a law"))
        { KeyColumns = 2 };
        foreach ((int place, ModelResult model) in models.Take(maxRows).Index())
        {
            table.Add(
                Cell.Fixed(place + 1, 0), RankingTable.Name(model), Cell.Fixed(model.ParameterCount, 0),
                Cell.Fixed(model.LogLikelihood, 2), Cell.Fixed(rule.Score(model) - rule.Score(models[0]), 1),
                Cell.Fixed(ofSequence ? model.RowLogLikelihood : null, 2));
        }
        return table.WithoutEmptyColumns();
    }
}
