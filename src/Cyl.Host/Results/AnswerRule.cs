namespace Cyl.Host.Results;

/// <summary>
/// Chooses the answers by the ranking's criterion, in the form that allows for a series if the rows are one.
/// </summary>
internal sealed class AnswerRule(Criterion rankBy, bool isSeries)
{
    public Criterion Criterion => isSeries ? rankBy.Composite() : rankBy;

    /// <summary>
    /// Lower is better. A fit that was scored on other rows has no criteria, and goes by its deviance.
    /// </summary>
    public double Score(ModelResult model) => model.Score(Criterion) ?? -2 * model.LogLikelihood ?? double.NaN;

    /// <summary>The ranked laws of one row, or the ranked hidden Markov models, best first.</summary>
    public ModelResult[] Ordered(IReadOnlyList<ModelResult> models, bool ofSequence) =>
        [.. models.Where(model => model.Rank is not null && model.ModelsDependence == ofSequence).OrderBy(Score)];

    /// <summary>The same rows, of which the answers say so.</summary>
    public ModelResult[] Mark(ModelResult[] models)
    {
        (string? law, string? sequence) = Apply(models);
        return Array.ConvertAll(models, model => model with
        {
            Answer = model.Name == law ? Answers.OfLaw : model.Name == sequence ? Answers.OfSequence : null,
        });
    }

    public Answers Apply(IReadOnlyList<ModelResult> models)
    {
        ModelResult? law = Ordered(models, ofSequence: false).FirstOrDefault();
        ModelResult? chain = Ordered(models, ofSequence: true).FirstOrDefault();
        return new Answers(
            law?.Name, law is not null && chain is not null && Score(law) <= Score(chain) ? null : chain?.Name);
    }
}
