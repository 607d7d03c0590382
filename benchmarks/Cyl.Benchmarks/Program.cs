using Cyl.Benchmarks;

Dictionary<string, Func<string[], int>> runs = new()
{
    ["search"] = SearchCalibration.Run,
    ["size"] = _ => TestSize.Run(),
    ["coverage"] = _ => Coverage.Run(),
};
if (args is [string name, .. string[] rest] && runs.TryGetValue(name, out Func<string[], int>? run))
    return run(rest);
Console.Error.WriteLine($"Give one of: {string.Join(", ", runs.Keys)}.");
return 2;
