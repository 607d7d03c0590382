using Cyl.Host.Utilities;

namespace Cyl.Tests;

public class ObservationsTests
{
    [Fact]
    public void A_sum_has_the_same_digits_on_any_number_of_threads()
    {
        var random = new SeededRandom(1);
        double[] values = [.. Enumerable.Range(0, 100_000).Select(_ => random.NextDouble())];
        var data = Observations.OnCircle(values, values);
        double Total(int threads)
        {
            var totals = new double[1];
            data.WithThreads(threads)
                .Sum(totals, (start, count, sums) => sums[0] = values.Skip(start).Take(count).Sum());
            return totals[0];
        }

        Assert.Equal(Total(1), Total(5));
        Assert.Equal(values.Sum(), Total(5), 1e-7);
    }

    [Fact]
    public void Rows_that_are_not_numbers_or_counts_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Observations.OnCircle([0, double.NaN], [1, 2]));
        Assert.Throws<ArgumentException>(() => Observations.OnCircle([0, 1], [1, 2], [1, 0.5]));
        Assert.Throws<ArgumentException>(() => Observations.OnSphere([[1], [1], [0]], [1]));
    }
}
