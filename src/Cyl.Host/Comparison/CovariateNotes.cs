using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison;

/// <summary>Warnings about the coefficients of covariates.</summary>
internal static class CovariateNotes
{
    // With this much added to its log odds by one standard deviation, a probability goes from 12% to 88% within it.
    private const double Steep = 4;

    public static void Add(List<Note> notes, ModelResult model)
    {
        foreach (string link in (string[])[Link.Logit, Link.Angle])
        {
            string[] steep =
            [
                .. from term in model.Terms
                   where term.Link == link
                   from name in term.Coefficients
                   let column = model.Design!.Columns.FirstOrDefault(column => column.Name == name.Split('~', 2)[1])
                   where !model.Parameters[name].Fixed
                       && Math.Abs(model.Parameters[name].Estimate) * column?.Deviation > Steep
                   select name,
            ];
            if (steep.Length > 0)
                notes.Add(NoteCode.SteepEffect, model.Name,
                    $"In {model.Name}, {Messages.Some(steep, 3)} {Finding(link, steep.Length)}");
        }
    }

    private static string Finding(string link, int count) => (count == 1 ? "is" : "are")
        + (link == Link.Logit
            ? " very large: the covariate separates the rows almost or wholly, as in a logistic regression."
            : " very large: the angle jumps between opposite sides.")
        + " The size of such an effect is not determined, and Wald tests and intervals mislead. "
        + "Go by the ratio test, and check the maximum with --effort 10.";
}
