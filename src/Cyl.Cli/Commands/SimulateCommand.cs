using System.CommandLine;
using System.Globalization;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Cli.Commands;

internal sealed class SimulateCommand : CylCommand
{
    // Rows are drawn in batches from one stream, so memory does not grow with -n.
    private const int Batch = 65_536;

    private readonly ModelFlags model = new();
    private readonly Option<string> count =
        Flag.Single("-n", "N", "The number of rows. Default: one for each row of a --given file.");
    private readonly Option<string> correlation =
        Flag.Single("--correlation", "R", "Draw a time series, with this lag-1 correlation behind both coordinates.");
    private readonly Option<string> seed = Flag.Single("--seed", "N", "The seed. Default: 1.");
    private readonly RecordingFlags recording = new();

    public SimulateCommand() : base(
        "simulate", "Draw rows from a model, as CSV.",
        "cyl simulate --model WeiSSVM --parameters alpha=2,beta=0.5,mu=1,kappa=1.2,lambda=0.6 -n 100",
        "cyl simulate --from result.json -n 1000 --seed 7 > simulated.csv",
        "cyl simulate --from result.json -n 1000 --rounded 10,1 --unit deg --calm 2.5")
    {
        model.AddTo(this);
        this.AddOptions(count, correlation, seed);
        recording.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        using Services services = model.Plugins.Compose(parsed, terminal);
        ChosenModel chosen = model.Read(parsed, services, terminal);
        (Distribution distribution, Covariates? settings) =
            (chosen.At(0), chosen.Given?.Count > 1 ? chosen.Given : null);
        RecordingFlags.Plan plan = recording.Read(parsed, distribution.Model, chosen.Saved?.Data);
        int rows = parsed.Count(count) ?? settings?.Count
            ?? throw new InputException("Give the number of rows, as in -n 100.");
        chosen.Notes().ForEach(terminal.Warn);
        Random random = RandomStream.Simulation.Open(parsed.Seed(seed));
        double lagOne = parsed.GetValue(correlation) is { } given ? Flag.Number(given, correlation.Name) : 0;
        if (!SeriesSimulation.IsCorrelation(lagOne))
            throw new InputException($"{correlation.Name} takes a number from 0 to below 1, such as 0.95.");
        Func<int, Observations> draw = model.Guarded(
            parsed, terminal, distribution, () => SeriesSimulation.Sampler(distribution, lagOne, random, settings));
        for (long done = 0; done < rows; done += Batch)
        {
            Observations batch =
                model.Guarded(parsed, terminal, distribution, () => draw((int)Math.Min(Batch, rows - done)));
            batch = plan.Steps?.Apply(batch, plan.Calm) ?? batch;
            CovariateColumn[] covariates = settings?.Columns ?? [];
            string[] names = plan.InDegrees ? ["angle_deg", "value"] : PointColumns.Names(batch);
            if (done == 0)
                terminal.Out.WriteLine(Csv.Row([.. names, .. covariates.Select(column => column.Name)]));
            for (int row = 0; row < batch.Count; row++)
            {
                foreach (double coordinate in PointColumns.Direction(batch, row))
                    terminal.Out.Write(Digits(plan.Written(coordinate)) + ",");
                terminal.Out.Write(Digits(batch.Values[row]));
                foreach (CovariateColumn column in covariates)
                {
                    object? entry = column.EntryAt((int)((done + row) % column.Values.Length));
                    terminal.Out.Write(
                        "," + Csv.Row([column.IsAngle && entry is double angle ? plan.Written(angle) : entry]));
                }

                terminal.Out.WriteLine();
            }
        }
        return Exit.Done;
    }

    private static string Digits(double number) => number.ToString(CultureInfo.InvariantCulture);
}
