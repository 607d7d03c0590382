namespace Cyl.Host.Results;

/// <summary>Pairs each criterion for independent rows with its form for a series.</summary>
internal static class Criteria
{
    public static bool IsComposite(this Criterion criterion) => criterion is Criterion.Clic or Criterion.Clbic;

    public static Criterion Composite(this Criterion criterion) =>
        criterion is Criterion.Bic or Criterion.Clbic ? Criterion.Clbic : Criterion.Clic;

    public static Criterion Plain(this Criterion criterion) =>
        criterion switch { Criterion.Clic => Criterion.Aic, Criterion.Clbic => Criterion.Bic, _ => criterion };
}
