using System.Text;
using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>
/// The table of Abe and Ley in LaTeX: a row for each model, with its estimates, log-likelihood, AIC and BIC,
/// and a heading of its own for each family of models that share their parameters.
/// </summary>
internal static class PaperTable
{
    private const int MaxParameters = 8, MaxLines = 36;

    // The headings of two columns among the parameters. The space keeps them from a plugin's own names.
    private const string State = "State ", Share = "Share ";

    public static string Latex(ComparisonResult result)
    {
        ModelResult[] ranked = [.. result.Models.Where(model => model.Rank is not null).SelectMany(ByState)];
        if (ranked.Length == 0)
            return "";
        Criterion[] criteria = result.IsSeries && result.Options.RankBy.IsComposite()
            ? [Criterion.Clic, Criterion.Clbic]
            : [Criterion.Aic, Criterion.Bic];
        Cell[][] scores = [.. ranked.Select(model => Scores(model, criteria))];
        int ScoreWidth(int column) => LatexFormat.Gap + scores.Max(row => LatexFormat.Measure(row[column]));
        int nameWidth = ranked.Max(model => LatexFormat.Measure(model.Name));
        int room = LatexFormat.Width - nameWidth - Enumerable.Range(0, 3).Sum(ScoreWidth);

        List<List<Part>> floats = [[]];
        foreach (Part part in Families(ranked).SelectMany(family => Parts(family, room)))
        {
            if (floats[^1].Count > 0 && floats[^1].Append(part).Sum(one => one.Models.Length + 2) > MaxLines)
                floats.Add([]);
            floats[^1].Add(part);
        }
        string caption = "Maximum likelihood estimates, maximized log-likelihood (MLL), " +
            $"{Text.List(criteria.Select(RankingTable.NameOf))} of the models fitted to " +
            $"{Text.Count(result.Data.Used, "observation")} from {Path.GetFileName(result.Data.Source)}";
        return string.Concat(floats.Select((some, i) => LatexFormat.Float(
            caption + (i == 0 ? "." : " (continued)."), Tabulars(some, room, criteria),
            i == floats.Count - 1 ? Footnotes(result, ranked) : [])));
    }

    /// <summary>Some models under one heading. The scores stand beside a family's last parameters.</summary>
    private sealed record Part(ModelResult[] Models, string[] Parameters, bool HasScores);

    // A mixture or a chain takes a row for each state, of which the first has its name and scores.
    private static IEnumerable<ModelResult> ByState(ModelResult model) => model.Regimes?.States.Select((state, k) =>
    {
        OrderedDictionary<string, ParameterResult> estimates =
            new() { [State] = new() { Estimate = k + 1 }, [Share] = state.Share };
        foreach ((string name, ParameterResult estimate) in state.Parameters)
            estimates[name] = estimate;
        return k == 0
            ? model with { Parameters = estimates }
            : new ModelResult { Name = "", Status = FitStatus.Converged, Rank = model.Rank, Parameters = estimates };
    }) ?? [model with { Parameters = model.OwnParameters.ToDictionary() }];

    private static Cell[] Scores(ModelResult model, Criterion[] criteria) =>
        [Cell.Fixed(model.LogLikelihood, 2), .. criteria.Select(criterion => Cell.Fixed(model.Score(criterion), 2))];

    private static Cell Estimate(ModelResult model, string name) =>
        !model.Parameters.TryGetValue(name, out ParameterResult? parameter) ? Cell.Empty
        : name == State ? Cell.Fixed(parameter.Estimate, 0)
        : EstimateTable.Estimate(parameter, EstimateTable.Place(parameter.AsShown(), errorDigits: 1));

    // A model joins the smallest family that has all its parameters.
    private static IEnumerable<ModelResult[]> Families(ModelResult[] ranked)
    {
        List<List<ModelResult>> families = [];
        foreach (ModelResult model in ranked.OrderByDescending(model => model.Parameters.Count))
        {
            List<ModelResult>? home = families
                .Where(family => model.Parameters.Keys.All(family[0].Parameters.ContainsKey))
                .OrderByDescending(family => family.Count)
                .ThenBy(family => family[0].Parameters.Count)
                .FirstOrDefault();
            if (home is null)
                families.Add(home = []);
            home.Add(model);
        }
        return families.OrderBy(family => family.Min(model => model.Rank)).Select(family => family.ToArray());
    }

    // Runs of nearly equal length, as few as fit.
    private static List<Part> Parts(ModelResult[] family, int room)
    {
        int all = Math.Max(1, family[0].Parameters.Count), runs = (all + MaxParameters - 1) / MaxParameters;
        List<Part> parts;
        do
            parts = [.. Runs(family, (all + runs - 1) / runs)];
        while (runs++ < all && WidthOf(parts) > room);
        return parts;
    }

    private static IEnumerable<Part> Runs(ModelResult[] family, int length)
    {
        string[][] runs = [.. family[0].Parameters.Keys.Chunk(length).DefaultIfEmpty([])];
        foreach ((int i, string[] run) in runs.Index())
        {
            bool isLast = i == runs.Length - 1;
            IEnumerable<ModelResult> shown = family.Where(model => isLast || run.Any(model.Parameters.ContainsKey));
            yield return new Part([.. shown.OrderBy(model => model.Rank)], run, HasScores: isLast);
        }
    }

    private static int WidthOf(List<Part> parts) => parts
        .SelectMany(part => part.Parameters.Select((name, column) => (Column: column, Width: WidthOf(part, name))))
        .GroupBy(entry => entry.Column)
        .Sum(column => LatexFormat.Gap + column.Max(entry => entry.Width));

    private static int WidthOf(Part part, string parameter)
    {
        int heading = LatexText.Symbol(parameter)[0] == '$' ? 2 : LatexFormat.Measure(parameter);
        return Math.Max(heading, part.Models.Max(model => LatexFormat.Measure(Estimate(model, parameter))));
    }

    // Families share their columns for as long as the table then fits the page.
    private static IEnumerable<string> Tabulars(List<Part> parts, int room, Criterion[] criteria)
    {
        for (int first = 0, count; first < parts.Count; first += count)
        {
            for (count = 1; first + count < parts.Count && WidthOf(parts.GetRange(first, count + 1)) <= room;)
                count++;
            yield return Tabular(parts.GetRange(first, count), criteria);
        }
    }

    private static string Tabular(List<Part> parts, Criterion[] criteria)
    {
        int columns = parts.Max(part => part.Parameters.Length);
        string[] headings = ["MLL", .. criteria.Select(RankingTable.NameOf)];
        var body = new StringBuilder();
        foreach (Part part in parts)
        {
            string Row(string name, IEnumerable<string> estimates, IEnumerable<string> scores) =>
                LatexFormat.Row([name, .. estimates, .. Enumerable.Repeat("", columns - part.Parameters.Length),
                .. scores.Select(score => part.HasScores ? score : "")]);
            int Tail(string name) => part.Models.Select(model => Estimate(model, name))
                .Max(cell => cell.Text.Contains('e', StringComparison.Ordinal) ? 0 : cell.Tail);
            body.Append(body.Length == 0 ? "" : "\\midrule\n");
            body.Append(
                Row("Model", part.Parameters.Select(name => LatexText.Symbol(name, isEstimate: true)), headings))
                .Append("\\midrule\n");
            foreach (ModelResult model in part.Models)
            {
                body.Append(Row(
                    LatexFormat.Show(RankingTable.Name(model)),
                    part.Parameters.Select(name => LatexFormat.Show(Estimate(model, name), Tail(name))),
                    Scores(model, criteria).Select(score => LatexFormat.Show(score))));
            }
        }
        return LatexFormat.Tabular("l" + new string('r', columns + 3), body.ToString());
    }

    private static List<string> Footnotes(ComparisonResult result, ModelResult[] ranked)
    {
        ParameterResult[] all = [.. ranked.SelectMany(model => model.Parameters.Values)];
        List<string> notes = [];
        if (all.Any(parameter => parameter.Period is not null))
            notes.Add("Angles are in radians.");
        if (all.Any(parameter => parameter.AtBound))
            notes.Add($"{EstimateTable.EdgeMark} On an edge of its range.");
        if (all.Any(parameter => parameter.Fixed))
            notes.Add(EstimateTable.HeldFootnote);
        if (ranked.Any(model => model.Design is not null))
            notes.Add(EstimateTable.AtMeansFootnote);
        if (result.IsSeries)
        {
            string where = result.HasChain
                ? "Where no hidden chain explains it, the rows' dependence"
                : "The rows' dependence";
            notes.Add(result.Options.RankBy.IsComposite()
                ? $"{where} makes the likelihood a composite one, and its criteria allow for that."
                : $"{where} makes differences in AIC and BIC overstate the evidence.");
        }
        return [.. notes, .. RankingTable.Remarks(result)];
    }
}
