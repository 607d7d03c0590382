using Cyl.Benchmarks;

Dictionary<string, Func<string[], int>> runs = new()
{
    ["speed"] = words => words is [string cyl, string work, .. string[] only] ? new Speed(cyl, work).Run(only) : 2,
    ["answers"] = AnswerCalibration.Run,
    ["kernels"] = _ => Kernels.Run(),
    ["search"] = SearchCalibration.Run,
    ["size"] = _ => TestSize.Run(),
    ["goodness"] = GoodnessSize.Run,
    ["series"] = SeriesCalibration.Run,
    ["rounding"] = RoundingCalibration.Run,
    ["regimes"] = RegimeCalibration.Run,
    ["covariates"] = CovariateCalibration.Run,
    ["coverage"] = _ => Coverage.Run(),
};
if (args is [string name, .. string[] rest] && runs.TryGetValue(name, out Func<string[], int>? run))
    return run(rest);
Console.Error.WriteLine($"Give one of: {string.Join(", ", runs.Keys)}.");
return 2;
