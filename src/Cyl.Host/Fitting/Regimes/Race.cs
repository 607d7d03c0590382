namespace Cyl.Host;

/// <summary>
/// Finds maxima of a mixture or a chain on one sample, from many starts at a time: all take a few steps, and only the promising go on.
/// Each start has its own stream, so the number of threads changes nothing.
/// </summary>
internal sealed class Race(Problem problem, int threads, CancellationToken cancellation)
{
    // The EM steps of the first heat and of the second.
    private const int FirstSteps = 4, SecondSteps = 8;

    // The most before Newton's method takes over, and the gain below which it does so sooner.
    private const int LastSteps = 30;
    private const double LeastGain = 0.5;

    // One start in so many reaches the second heat, and one in so many is finished.
    private const double SecondHeat = 2, Finalists = 5;

    // On the way up to a summit, the squared differences from its rows' terms sum to twice what is left to climb. A point with no
    // more than this multiple, beside a little slack, has nothing else to offer.
    private const double SameSlope = 3, SameSlack = 1;

    // Finished climbs whose heights are this near are one summit.
    private const double SameHeight = 0.02;

    private readonly Stack<RegimeClimber> idle = [];
    private int started;

    /// <summary>The maxima found so far, best first.</summary>
    public List<Candidate> Summits { get; } = [];

    /// <summary>The latest trouble with the plugin, which cost a start.</summary>
    public Cause? Trouble { get; private set; }

    /// <summary>Runs so many starts, and finishes so many of them; by default a few.</summary>
    public void Run(int count, Func<int, Random, Allotment> startOf, int? finalists = null)
    {
        int first = started;
        started += count;
        List<Candidate> runners = Each(count, (index, climber) =>
        {
            Random random = RandomStream.Starts.Open(seed: 1, first + index);
            return climber.Start(startOf(index, random), random) is { } start ? climber.Advance(start, FirstSteps) : null;
        });
        runners = Promising(runners, (int)Math.Ceiling(count / SecondHeat));
        runners = Each(runners.Count, (index, climber) => climber.Advance(runners[index].Regimes, SecondSteps));

        // Two at a time, so that a finished summit can spare those that are on their way to it.
        for (int left = finalists ?? (int)Math.Ceiling(count / Finalists); left > 0 && runners.Count > 0; left -= 2)
        {
            List<Candidate> next = Promising(runners, 2);
            Finish(next.ConvertAll(runner => runner.Regimes));
            runners = next.Count == 0 ? [] : runners[(runners.IndexOf(next[^1]) + 1)..];
        }
    }

    /// <summary>Climbs from each of these points to its top.</summary>
    public void Finish(List<Regimes> points)
    {
        // Along a chain, EM covers most of the way at a fraction of the cost of Newton's steps, and shows which climbs will meet.
        if (problem.Model.Plugin is RegimeModel { Layout.IsChain: true } chain && !chain.IsHeldIn(problem.Model))
        {
            List<Candidate> near = Each(points.Count, (index, climber) => climber.Advance(points[index], LastSteps, LeastGain));
            points = Promising(near, near.Count).ConvertAll(runner => runner.Regimes);
        }
        foreach (Candidate top in Each(points.Count, (index, climber) => climber.Finish(points[index])))
        {
            if (!Summits.Exists(known => Math.Abs(known.Value - top.Value) < SameHeight))
                Summits.Add(top);
        }
        Summits.Sort(Candidate.HighestFirst);
    }

    private List<Candidate> Promising(List<Candidate> runners, int most)
    {
        List<Candidate> chosen = [];
        foreach (Candidate runner in runners)
        {
            if (chosen.Count < most && !Summits.Exists(summit => LeadsTo(runner, summit))
                && !chosen.Exists(other => LeadsTo(runner, other)))
                chosen.Add(runner);
        }
        return chosen;
    }

    private bool LeadsTo(Candidate runner, Candidate higher)
    {
        double allowed = SameSlope * (higher.Value - runner.Value) + SameSlack, distance = 0;
        Observations rows = problem.Sample.Points;
        for (int row = 0; row < rows.Count && distance <= allowed; row++)
            distance += rows.Weight(row) * (runner.Terms[row] - higher.Terms[row]) * (runner.Terms[row] - higher.Terms[row]);
        return distance <= allowed;
    }

    // Best first.
    private List<Candidate> Each(int count, Func<int, RegimeClimber, Candidate?> work)
    {
        var reached = new Candidate?[count];
        var troubles = new Cause?[count];
        Workers.For(count, threads, index =>
        {
            RegimeClimber? climber;
            lock (idle)
                idle.TryPop(out climber);
            try
            {
                reached[index] = work(index, climber ??= new RegimeClimber(problem, cancellation));
                lock (idle)
                    idle.Push(climber);
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
            {
                troubles[index] = PluginFailure.Cause(error);
            }
        }, cancellation);
        Trouble = Array.FindLast(troubles, trouble => trouble is not null) ?? Trouble;
        return [.. reached.OfType<Candidate>().Order(Candidate.HighestFirst)];
    }
}
