namespace Cyl.Host.Samples;

/// <summary>Rows for which to predict. What a row lacks is NaN, and a column that the file lacks is null.</summary>
/// <param name="Lines">Each row's line in its file.</param>
/// <param name="Covariates">Those of the model that the file has.</param>
/// <param name="Angles">In radians.</param>
/// <param name="Values">In the fit's unit.</param>
internal sealed record NewRows(int[] Lines, Covariates Covariates, double[]? Angles, double[]? Values);
