using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class SampleTests
{
    private static readonly Distribution Truth = At("WeiSSVM", 2, 0.15, 1, 0.8, 0.4);

    [Fact]
    public void Rows_that_are_set_aside_leave_gaps()
    {
        using var scratch = new Scratch();
        DataSet data = DataReader.Read(scratch.Write("a.csv", "angle_deg,speed\n10,1\n20,\n30,3\n40,0\n50,5\n60,6\n"))
            .ForPositiveModels();
        Assert.Equal(
            [new Segment(0, 0, 0), new Segment(1, 0, 2), new Segment(2, 0, 4)], data.Sample.Order.Segments.ToArray());
        Assert.True(data.Sample.Omissions.HasCalms);
    }

    [Fact]
    public void Taking_rows_keeps_the_track_and_step_of_each()
    {
        var random = new SeededRandom(1);
        List<(int Track, long Step)> places = [(0, 0)];
        while (places.Count < 300)
            places.Add(random.Next(30) == 0
                ? (places[^1].Track + 1, 0)
                : (places[^1].Track, places[^1].Step + 1 + random.Next(8) / 7));
        var builder = new RowOrder.Builder();
        places.ForEach(place => builder.Add(place.Track, place.Step));
        int[] rows = [.. Enumerable.Range(0, places.Count).Where(_ => random.Next(3) > 0), 7, 7, 0];
        RowOrder taken = builder.Finish().Take(rows);
        Assert.Equal(rows.Select(row => places[row]), rows.Select((_, row) => taken.PlaceOf(row)));
    }

    [Fact]
    public void Simulated_rows_are_recorded_as_the_real_ones_were()
    {
        Observations exact = Truth.Simulate(3000);
        (double Angle, double Value)[] kept = [.. Enumerable.Range(0, exact.Count)
            .Select(row => (Math.Round(exact.Angles[row] * 18 / Math.PI) * Math.PI / 18, Math.Round(exact.Values[row])))
            .Where(row => row.Item2 > 2)];
        Observations points =
            Observations.OnCircle([.. kept.Select(row => row.Angle)], [.. kept.Select(row => row.Value)]);
        var real = new Sample(points, omissions: new Omissions(HasCalms: true));
        RowCell cell = real.Recording.CellOf(Math.PI / 2, Interval.Exactly(7));
        Assert.Equal(6.5, cell.Value.Lower, 1e-9);
        Assert.Equal(Math.PI / 18, cell.Angle.Width, 1e-9);

        Observations drawn = Problem.Of(Truth.Model, real).Simulate(Truth, new SeededRandom(2)).Points;
        Assert.Equal((real.Count, 3), (drawn.Count, drawn.Values.ToArray().Min()));
        Assert.All(drawn.Values.ToArray(), value => Assert.Equal(Math.Round(value), value, 1e-9));
        Assert.All(drawn.Angles.ToArray(), angle => Assert.Equal(0, Math.IEEERemainder(angle, Math.PI / 18), 1e-9));
    }

    [Fact]
    public void Simulated_points_lose_their_variable_winds_as_the_real_ones_did()
    {
        // Three in four of the speeds of 3 and 4 are written without a direction, and so are set aside.
        Observations written = new Rounding(Math.PI / 18, 1).Apply(Truth.Simulate(6000), calm: 0.5);
        string Line(int row) => written.Values[row] is 3 or 4 && row % 4 > 0
            ? $"VRB,{written.Values[row]}\n"
            : $"{Math.Round(double.RadiansToDegrees(written.Angles[row]))},{written.Values[row]}\n";
        using var scratch = new Scratch();
        string file =
            scratch.Write("a.csv", "angle_deg,speed\n" + string.Concat(Enumerable.Range(0, 6000).Select(Line)));
        Sample real = DataReader.Read(file).ForPositiveModels().Sample;

        Sample drawn = Problem.Of(Truth.Model, real).Simulate(Truth, new SeededRandom(2));

        static double LightShare(Sample rows) => rows.Points.Values.ToArray().Average(value => value is 3 or 4 ? 1 : 0);
        Assert.Equal(LightShare(real), LightShare(drawn), 0.015);
        Assert.True(LightShare(new Sample(written)) > 2 * LightShare(drawn));
    }

    [Fact]
    public void The_rows_contributions_add_up_to_the_likelihood_and_the_folds_share_them_out()
    {
        Observations few = Truth.Simulate(90);
        var sample = new Sample(few.Take([.. Enumerable.Range(0, 450).Select(row => row % 90)], null));
        var problem = Problem.Of(Truth.Model, sample);
        double whole = problem.Likelihood().Evaluate(Truth.Vector, [], []);
        Assert.Equal(90, problem.TermCount);
        Assert.Equal(whole, problem.Contributions(Truth.Vector).Sum(), 1e-8);
        Assert.All(Enumerable.Range(0, 4).Select(problem.Folds(4)), fold => Assert.Equal(
            whole, Truth.LogLikelihood(fold.Training.Points) + Truth.LogLikelihood(fold.HeldOut.Points), 1e-8));
    }
}
