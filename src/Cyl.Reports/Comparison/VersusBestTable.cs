using Cyl.Host;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>Each model beside the one ranked first.</summary>
internal static class VersusBestTable
{
    /// <summary>Null if there is nothing to compare.</summary>
    public static Table? Of(ComparisonResult result)
    {
        if (result.Best is not { } best)
            return null;
        var table = new Table($"Each model against {best.Name}", Column.Left("Model"), new("Log-lik. difference"),
            new(result.IsSeries ? "Robust error" : "Std. error"), new(result.IsSeries ? "Robust p" : "p"),
            Column.Left("Told apart"));
        bool anyNested = false, anyAlike = false;
        foreach (ModelResult model in result.Models)
        {
            if (model.VersusBest is not { } versus)
                continue;
            anyNested |= versus.Relation == ModelRelation.Nested;
            anyAlike |= versus.Relation == ModelRelation.NearlyEqual;
            Cell p = versus.Relation switch
            {
                ModelRelation.Nested => "nested",
                ModelRelation.NearlyEqual => "alike",
                _ => TestTable.Approximate(versus.PValue),
            };
            string verdict = versus.IsDistinguishable switch { true => "yes", false => "no", null => "not known" };
            table.Add(RankingTable.Name(model), Cell.Fixed(versus.Difference, 2), Cell.Fixed(versus.StandardError, 2),
                p, verdict);
        }
        string footnote = $"p is from {(result.Options.IsScoring ? "Diebold and Mariano" : "Vuong")}'s test of an "
            + "equally good fit. Models are told apart at the 5% level.";
        if (anyNested)
            footnote += " nested: one contains the other, so the likelihood ratio tests decide, where they hold.";
        if (anyAlike)
        {
            footnote += " alike: sampling error alone could make the fits differ as much, "
                + "and then that test does not hold.";
        }
        table.Footnotes.Add(footnote);
        return table.Rows.Count == 0 ? null : table;
    }
}
