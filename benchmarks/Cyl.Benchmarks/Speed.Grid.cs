using Cyl.Host.Utilities;
using Cyl.Tests.Data;

namespace Cyl.Benchmarks;

internal sealed partial class Speed
{
    private const int GridHours = 8760, GridColumns = 20, GridRows = 20;

    private void Grid()
    {
        Timed Run(int runs, params string[] arguments) => Timed.Median(runs, _ => Timed.Run(
            [cyl, "batch", .. arguments, "--models", "WeiSSVM", "--out", Path.Combine(work, $"out{folders++}")]));
        string[] by = ["--by", "latitude,longitude"];
        string small = WriteGrid(GridRows, asText: "points"), large = WriteGrid(10 * GridRows, asText: null);
        Timed text = Run(3, Path.Combine(work, "points"), "--time", "time"), classic = Run(3, [small, .. by]);
        Share("A grid of 400 points and 8,760 hours", classic, "400 CSV files", text.Seconds);
        Share("That grid with 4,000 points", Run(1, [large, .. by]), "400 points", classic.Seconds);

        // As ERA5 now comes: deflated, in chunks that span many points.
        string Deflated(string grid)
        {
            Timed.Run(
                "nccopy", "-k", "nc4", "-d", "1", "-s", "-c", "time/2190,latitude/10,longitude/20", grid, grid + "4");
            return grid + "4";
        }
        Timed packed = Run(3, [Deflated(small), .. by]);
        Share("400 points as deflated NetCDF-4", packed, "400 CSV files", text.Seconds);
        Share("4,000 points as deflated NetCDF-4", Run(1, [Deflated(large), .. by]), "400 points", packed.Seconds);
    }

    // Packed as 16-bit integers with the time outermost, as reanalyses are.
    private string WriteGrid(int rows, string? asText)
    {
        int points = rows * GridColumns;
        short[] directions = new short[points * GridHours], speeds = new short[points * GridHours];
        for (int point = 0; point < points; point++)
        {
            Observations drawn = truth.SimulateSeries(GridHours, 0.8, seed: point + 1);
            for (int hour = 0; hour < GridHours; hour++)
            {
                directions[hour * points + point] = (short)((drawn.Angles[hour] / Math.Tau + 1) % 1 * 18_000);
                speeds[hour * points + point] = (short)Math.Clamp(drawn.Values[hour] * 500, 1, short.MaxValue);
            }
            IEnumerable<string> lines = Enumerable.Range(0, GridHours).Select(hour =>
                $"{new DateTime(2023, 1, 1).AddHours(hour):s},"
                + $"{directions[hour * points + point] / 50.0},{speeds[hour * points + point] / 500.0}\n");
            if (asText is not null)
                AtomicFile.Write(Path.Combine(work, asText, $"{point}.csv"), "time,dir,speed\n" + string.Concat(lines));
        }

        static float[] Axis(int count) => [.. Enumerable.Range(0, count).Select(step => step / 4f)];
        const string Along = "time latitude longitude";
        string path = Path.Combine(work, $"grid{points}.nc");
        File.WriteAllBytes(path, new ClassicWriter()
            .Axis("time", Enumerable.Range(0, GridHours).ToArray(), ("units", "hours since 2023-01-01"))
            .Axis("latitude", Axis(rows))
            .Axis("longitude", Axis(GridColumns))
            .Variable("dir", Along, directions, ("scale_factor", (double[])[0.02]), ("units", "degree"))
            .Variable("speed", Along, speeds, ("scale_factor", (double[])[0.002]))
            .ToBytes());
        return path;
    }
}
