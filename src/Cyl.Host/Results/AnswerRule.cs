namespace Cyl.Host.Results;

/// <summary>
/// Chooses the answers by the ranking's criterion, in the form that allows for a series if the rows are one.
/// </summary>
internal sealed class AnswerRule(Criterion rankBy, bool isSeries)
{
    public Criterion Criterion => isSeries ? rankBy.Composite() : rankBy;

    /// <summary>Lower is better.</summary>
    public double Score(ModelResult model) => model.Score(Criterion) ?? double.NaN;

    /// <summary>The ranked laws of one row, or the ranked hidden Markov models, best first.</summary>
    public ModelResult[] Ordered(IReadOnlyList<ModelResult> models, bool ofSequence) =>
        [.. models.Where(model => model.Rank is not null && model.ModelsDependence == ofSequence).OrderBy(Score)];

    public Answers Apply(IReadOnlyList<ModelResult> models)
    {
        ModelResult? law = Ordered(models, ofSequence: false).FirstOrDefault();
        ModelResult? chain = Ordered(models, ofSequence: true).FirstOrDefault();
        return new Answers(law?.Name, law?.Score(Criterion) <= chain?.Score(Criterion) ? null : chain?.Name);
    }
}
