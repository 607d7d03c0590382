using Cyl.Host.Inference;
using Cyl.Host.Inference.Series;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cyl.Tests;

public class LongRunTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.7, 1)]
    [InlineData(0.95, 1)]
    [InlineData(0.95, 4)]
    public void The_variance_of_an_autoregressions_total_is_found(double rho, int tracks)
    {
        const int Rows = 4000, Samples = 150;
        Timeline timeline = TimelineOf(Rows, row => (row * tracks / Rows, row));
        var random = new SeededRandom(1);
        double mean = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            var sums = new SmallMatrix(1, timeline.Bins);
            double state = 0;
            for (int row = 0; row < Rows; row++)
            {
                double kept = row % (Rows / tracks) == 0 ? 0 : rho;
                state = kept * state + Math.Sqrt(1 - kept * kept) * random.NextNormal();
                sums[0, timeline.BinOf(row)] += state;
            }
            mean += LongRunCovariance.Of(sums, timeline).Matrix[0, 0] / Samples;
        }
        Assert.InRange(mean / (Rows * (1 + rho) / (1 - rho)), 0.9, 1.2);
    }

    [Fact]
    public void Many_tracks_give_the_sum_over_tracks()
    {
        Timeline timeline = TimelineOf(200, row => (row / 10, row));
        var random = new SeededRandom(2);
        SmallMatrix sums = SmallMatrix.Of(3, 20, (series, _) => series + random.NextNormal());
        LongRunCovariance found = LongRunCovariance.Of(sums, timeline);
        Assert.Equal(19, found.DegreesOfFreedom, 1e-9);
        Assert.Equal(2.093024, StudentLaw.Reach(level: null, found.DegreesOfFreedom), 1e-5);
        for (int i = 0; i < 3; i++)
        {
            for (int j = 0; j < 3; j++)
            {
                double expected = 20
                    * MathNet.Numerics.Statistics.Statistics.Covariance(sums.Row(i).ToArray(), sums.Row(j).ToArray());
                Assert.Equal(expected, found.Matrix[i, j], 1e-9);
            }
        }
    }

    [Fact]
    public void A_long_gap_parts_the_rows_as_a_new_track_does()
    {
        Timeline gapped = TimelineOf(1000, row => (0, row < 400 ? row : row + 5000));
        Timeline tracks = TimelineOf(1000, row => (row < 400 ? 0 : 1, row));
        Assert.Equal(2, gapped.PieceCount);
        Assert.Equal(tracks.Edges, gapped.Edges);
    }

    [Fact]
    public void Many_bursts_are_one_series_and_not_independent_pieces() =>
        Assert.Equal(1, TimelineOf(2000, row => (0, row / 10 * 3600 + row % 10)).PieceCount);

    [Fact]
    public void Autocorrelation_goes_by_the_distance_in_time_within_a_track()
    {
        // The signs alternate in time. Across the gap, and from one track to the next, neighbouring rows have the same
        // sign.
        RowOrder order = OrderOf(8, row => (row / 6, row < 3 ? row : row + 1));
        double[] found = Autocorrelation.Of([[1, -1, 1, 1, -1, -1, -1, 1]], order, spacing: 1, lags: 1);
        Assert.Equal([1, -3.0 / 5], found);
    }

    [Fact]
    public void Eigenvalues_agree_with_Math_NET()
    {
        var random = new SeededRandom(3);
        SmallMatrix root = SmallMatrix.Of(7, 7, (_, _) => random.NextNormal());
        SmallMatrix matrix = root * root.Transposed();
        var expected = Matrix<double>.Build.Dense(7, 7, (i, j) => matrix[i, j]).Evd(Symmetricity.Symmetric).EigenValues;
        Assert.Equal(
            expected.Select(value => value.Real), matrix.Eigen().Values.Order(), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal(7, (matrix.PseudoInverse() * matrix).Trace(), 1e-8);
    }

    private static RowOrder OrderOf(int rows, Func<int, (int Track, long Step)> place)
    {
        var order = new RowOrder.Builder();
        for (int row = 0; row < rows; row++)
            order.Add(place(row).Track, place(row).Step);
        return order.Finish();
    }

    private static Timeline TimelineOf(int rows, Func<int, (int, long)> place) =>
        new(new Sample(Observations.OnCircle(new double[rows], new double[rows]), OrderOf(rows, place)));
}
