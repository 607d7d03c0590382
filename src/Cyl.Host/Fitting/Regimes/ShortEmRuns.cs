using Cyl.Host.Likelihoods;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Finds maxima of a mixture or a chain on one sample by short runs of EM (Biernacki, Celeux and Govaert 2003): every
/// start takes a few steps, and only the promising ones go on. Each start has its own random stream, so the number of
/// threads changes nothing.
/// </summary>
internal sealed class ShortEmRuns(Model fitted, Sample rows, int threads, CancellationToken cancellation)
{
    // The EM steps that all starts take, and those that the better half take after them.
    private const int FirstSteps = 4, SecondSteps = 8;

    // One start in so many is optimized to its maximum.
    private const double FinishOneIn = 5;

    // A chain takes at most so many further EM steps before Newton's method, and fewer once they gain less than this.
    private const int LastSteps = 30;
    private const double MinGain = 0.5;

    // Near a maximum, the squared differences of a point's row terms from the maximum's sum to twice the difference in
    // log-likelihood. A point with no more than this multiple, and a little slack, is converging to that maximum.
    private const double SameBasinFactor = 3, SameBasinSlack = 1;

    // Maxima with closer log-likelihoods are the same.
    private const double SameMaximum = 0.02;

    private readonly Problem problem = Problem.Of(fitted, rows);
    private readonly Stack<RegimeOptimizer> idle = [];
    private int started;

    public RegimeModel Model => (RegimeModel)problem.Model.Plugin;

    public Sample Rows => problem.Sample;

    /// <summary>The maxima found so far, best first.</summary>
    public List<RegimeMaximum> Maxima { get; } = [];

    /// <summary>The latest exception of the plugin, which cost a start.</summary>
    public Cause? Trouble { get; private set; }

    /// <param name="count">The number of starts.</param>
    /// <param name="startOf">Gives a start from its index and its random stream.</param>
    /// <param name="finished">How many to optimize to their maximum; by default a few.</param>
    public void Run(int count, Func<int, Random, Responsibilities> startOf, int? finished = null)
    {
        int first = started;
        started += count;
        List<RegimeMaximum> ends = InParallel(count, (index, optimizer) =>
        {
            Random random = RandomStream.Starts.Open(seed: 1, first + index);
            return optimizer.Start(startOf(index, random), random) is { } start
                ? optimizer.RunEm(start, FirstSteps)
                : null;
        });
        ends = Distinct(ends, (count + 1) / 2);
        ends = InParallel(ends.Count, (index, optimizer) => optimizer.RunEm(ends[index].Regimes, SecondSteps));

        // Two at a time, so that each maximum spares the later points that are converging to it.
        for (int left = finished ?? (int)Math.Ceiling(count / FinishOneIn); left > 0 && ends.Count > 0; left -= 2)
        {
            List<RegimeMaximum> next = Distinct(ends, 2);
            Finish(next.ConvertAll(end => end.Regimes));
            ends = next.Count == 0 ? [] : ends[(ends.IndexOf(next[^1]) + 1)..];
        }
    }

    /// <summary>Optimizes from each of these points to its maximum.</summary>
    public void Finish(List<RegimeParameters> points)
    {
        // For a chain, EM covers most of the way at a fraction of the cost of Newton steps.
        if (Model.Layout.IsChain && !Model.IsHeldIn(problem.Model))
        {
            List<RegimeMaximum> near =
                InParallel(points.Count, (index, optimizer) => optimizer.RunEm(points[index], LastSteps, MinGain));
            points = Distinct(near, near.Count).ConvertAll(end => end.Regimes);
        }
        FinishByNewton(points);
    }

    /// <summary>The same without any steps of EM.</summary>
    public void FinishByNewton(List<RegimeParameters> points)
    {
        double highest = Maxima.Count > 0 ? Maxima[0].LogLikelihood : double.NegativeInfinity;
        foreach (RegimeMaximum maximum in InParallel(
            points.Count, (index, optimizer) => optimizer.RunNewton(points[index], highest)))
        {
            if (!Maxima.Exists(known => Math.Abs(known.LogLikelihood - maximum.LogLikelihood) < SameMaximum))
                Maxima.Add(maximum);
        }
        Maxima.Sort(RegimeMaximum.HighestFirst);
    }

    // The first so many that are converging neither to a known maximum nor to each other.
    private List<RegimeMaximum> Distinct(List<RegimeMaximum> ends, int max)
    {
        List<RegimeMaximum> chosen = [];
        foreach (RegimeMaximum end in ends)
        {
            if (chosen.Count < max && !Maxima.Concat(chosen).Any(higher => IsConvergingTo(end, higher)))
                chosen.Add(end);
        }
        return chosen;
    }

    private bool IsConvergingTo(RegimeMaximum end, RegimeMaximum higher)
    {
        double allowed = SameBasinFactor * (higher.LogLikelihood - end.LogLikelihood) + SameBasinSlack, distance = 0;
        Observations points = Rows.Points;
        for (int row = 0; row < points.Count && distance <= allowed; row++)
            distance +=
                points.Weight(row) * (end.Terms[row] - higher.Terms[row]) * (end.Terms[row] - higher.Terms[row]);
        return distance <= allowed;
    }

    // Best first.
    private List<RegimeMaximum> InParallel(int count, Func<int, RegimeOptimizer, RegimeMaximum?> work)
    {
        var ends = new RegimeMaximum?[count];
        var troubles = new Cause?[count];
        Workers.For(count, threads, index =>
        {
            RegimeOptimizer? optimizer;
            lock (idle)
                idle.TryPop(out optimizer);
            try
            {
                optimizer ??= new RegimeOptimizer(problem, cancellation);
                ends[index] = work(index, optimizer);
                lock (idle)
                    idle.Push(optimizer);
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
            {
                troubles[index] = PluginFailure.Cause(error);
            }
        }, cancellation);
        Trouble = Array.FindLast(troubles, trouble => trouble is not null) ?? Trouble;
        return [.. ends.OfType<RegimeMaximum>().Order(RegimeMaximum.HighestFirst)];
    }
}
