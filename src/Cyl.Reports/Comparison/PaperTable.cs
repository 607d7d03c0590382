using System.Text;
using Cyl.Host;

namespace Cyl.Reports;

/// <summary>
/// The table of Abe and Ley in LaTeX: a row for each model, with its estimates, log-likelihood, AIC and BIC,
/// and a heading of its own for each family of models that share their parameters.
/// </summary>
internal static class PaperTable
{
    private const int MostParameters = 8, MostLines = 36;

    public static string Latex(ComparisonResult result)
    {
        ModelResult[] ranked = [.. result.Models.Where(model => model.Rank is not null)];
        if (ranked.Length == 0)
            return "";
        Cell[][] scores = [.. ranked.Select(Scores)];
        int room = LatexFormat.Width - ranked.Max(model => LatexFormat.Measure(model.Name))
            - Enumerable.Range(0, 3).Sum(column => LatexFormat.Gap + scores.Max(row => LatexFormat.Measure(row[column])));

        // Columns line up across the families, so fewer fit when any of them holds long numbers.
        List<Part> parts = [];
        for (int most = MostParameters; most >= 1 && (parts.Count == 0 || WidthOf(parts) > room); most--)
            parts = [.. Families(ranked).SelectMany(family => Parts(family, most))];

        List<List<Part>> floats = [[]];
        foreach (Part part in parts)
        {
            if (floats[^1].Count > 0 && floats[^1].Append(part).Sum(one => one.Models.Length + 2) > MostLines)
                floats.Add([]);
            floats[^1].Add(part);
        }
        string caption = "Maximum likelihood estimates, maximized log-likelihood (MLL), AIC and BIC of the models fitted to " +
            $"{Text.Count(result.Data.Used, "observation")} from {Path.GetFileName(result.Data.Source)}";
        return string.Concat(floats.Select((some, i) => LatexFormat.Float(
            caption + (i == 0 ? "." : " (continued)."), [Tabular(some)], i == floats.Count - 1 ? Footnotes(result, ranked) : [])));
    }

    /// <summary>Some models under one heading. The scores stand beside a family's last parameters.</summary>
    private sealed record Part(ModelResult[] Models, string[] Parameters, bool HasScores);

    private static Cell[] Scores(ModelResult model) => [Cell.Fixed(model.LogLikelihood, 2), Cell.Fixed(model.Aic, 2), Cell.Fixed(model.Bic, 2)];

    private static Cell Estimate(ModelResult model, string name) => !model.Parameters.TryGetValue(name, out ParameterResult? parameter) ? Cell.Empty
        : new Cell(EstimateTable.Estimate(parameter, EstimateTable.Place(parameter, errorDigits: 1)), CellKind.Figure, parameter.Fixed ? "‡" : parameter.AtBound ? "†" : "");

    // A model joins the smallest family that has all its parameters.
    private static IEnumerable<ModelResult[]> Families(ModelResult[] ranked)
    {
        List<List<ModelResult>> families = [];
        foreach (ModelResult model in ranked.OrderByDescending(model => model.Parameters.Count))
        {
            List<ModelResult>? home = families.Where(family => model.Parameters.Keys.All(family[0].Parameters.ContainsKey))
                .OrderByDescending(family => family.Count).ThenBy(family => family[0].Parameters.Count).FirstOrDefault();
            if (home is null)
                families.Add(home = []);
            home.Add(model);
        }
        return families.OrderBy(family => family.Min(model => model.Rank)).Select(family => family.ToArray());
    }

    private static IEnumerable<Part> Parts(ModelResult[] family, int most)
    {
        string[][] runs = [.. family[0].Parameters.Keys.Chunk(most).DefaultIfEmpty([])];
        return runs.Select((run, i) => new Part(
            [.. family.Where(model => i == runs.Length - 1 || run.Any(model.Parameters.ContainsKey)).OrderBy(model => model.Rank)], run, i == runs.Length - 1));
    }

    private static int WidthOf(List<Part> parts) => Enumerable.Range(0, parts.Max(part => part.Parameters.Length)).Sum(column =>
        LatexFormat.Gap + parts.Where(part => column < part.Parameters.Length).Max(part => Math.Max(
            LatexText.Symbol(part.Parameters[column])[0] == '$' ? 2 : LatexFormat.Measure(part.Parameters[column]),
            part.Models.Max(model => LatexFormat.Measure(Estimate(model, part.Parameters[column]))))));

    private static string Tabular(List<Part> parts)
    {
        int columns = parts.Max(part => part.Parameters.Length);
        var body = new StringBuilder();
        foreach (Part part in parts)
        {
            string Row(string name, IEnumerable<string> estimates, IEnumerable<string> scores) =>
                LatexFormat.Row([name, .. estimates, .. Enumerable.Repeat("", columns - part.Parameters.Length), .. scores.Select(score => part.HasScores ? score : "")]);
            int Tail(string name) => part.Models.Select(model => Estimate(model, name)).Max(cell => cell.Text.Contains('e', StringComparison.Ordinal) ? 0 : cell.Tail);
            body.Append(body.Length == 0 ? "" : "\\midrule\n");
            body.Append(Row("Model", part.Parameters.Select(name => LatexText.Symbol(name, isEstimate: true)), ["MLL", "AIC", "BIC"])).Append("\\midrule\n");
            foreach (ModelResult model in part.Models)
            {
                body.Append(Row(
                    LatexFormat.Show(RankingTable.Name(model)), part.Parameters.Select(name => LatexFormat.Show(Estimate(model, name), Tail(name))),
                    Scores(model).Select(score => LatexFormat.Show(score))));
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
            notes.Add("† On an edge of its range.");
        if (all.Any(parameter => parameter.Fixed))
            notes.Add("‡ Held, not estimated.");
        return [.. notes, .. RankingTable.Remarks(result)];
    }
}
