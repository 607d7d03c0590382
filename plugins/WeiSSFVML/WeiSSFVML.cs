namespace Cyl.Plugins;

/// <summary>The directional-linear model of Abe and Ley: Weibull sine-skewed Fisher-von Mises-Langevin.</summary>
public sealed class WeiSSFVML : ISphericalModel, IFastLikelihood, IStartingValues, ICanonicalForm
{
    private readonly SphereChart chart;

    /// <summary>The model on the ordinary sphere.</summary>
    public WeiSSFVML() : this(3)
    {
    }

    private WeiSSFVML(int dimension)
    {
        chart = new SphereChart(dimension);
        string[] mu = [.. Enumerable.Range(1, dimension - 1).Select(index => $"mu{index}")];
        string[] psi = [.. Enumerable.Range(1, dimension - 2).Select(index => $"psi{index}")];
        Parameters =
        [
            Parameter.Positive("alpha"),
            Parameter.Rate("beta"),
            .. mu.Select(name => Parameter.Angle(name)),

            // The antipode of μ has the opposite latitudes, and there east points the other way.
            Parameter.Amplitude("kappa", phase: "mu1", negates: [.. mu[1..], psi.FirstOrDefault("lambda")]),
            psi is []
                ? Parameter.Between("lambda", -1, 1)
                : Parameter.Amplitude("lambda", phase: "psi1", negates: psi[1..], upper: 1),
            .. psi.Select(name => Parameter.Angle(name)),
        ];
        Constraint[] bearings = [.. psi.Select(name => Constraint.Drop(name))];
        Submodels =
        [
            new("WeiFVML", [Constraint.Fix("lambda", 0), .. bearings]),
            new("ExpFVML", [Constraint.Fix("alpha", 1), Constraint.Fix("lambda", 0), .. bearings]),

            // At κ = 0 only the vector λ matters, and μ can be anywhere across it: the test is regular on the circle
            // alone.
            new("SphereIndependence", [Constraint.Fix("kappa", 0), .. bearings])
            {
                Reference = psi is [] ? TestReference.ChiSquare : TestReference.BootstrapOnly,
            },
        ];
    }

    /// <inheritdoc />
    public string Name => "WeiSSFVML";

    /// <inheritdoc />
    public string Description => "Weibull sine-skewed Fisher-von Mises-Langevin, on the sphere (Abe and Ley)";

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public int Dimension => chart.Dimension;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels { get; }

    /// <inheritdoc />
    public ISphericalModel InDimension(int dimension) => new WeiSSFVML(dimension);

    /// <inheritdoc />
    public ISphericalDistribution At(ReadOnlySpan<double> parameters) => new WeiSSFVMLDistribution(chart, parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new WeiSSFVMLLikelihood(chart, data);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        // The plain mean direction comes from the tilt and the skew together; weighted by x^α it comes mostly from the
        // tilt.
        (double largestLog, _, double deviation) = SampleMoments.OfLogs(data);
        double alpha = 1.28 / deviation, power = 0;
        double[] mean = new double[Dimension], tilted = new double[Dimension];
        for (int row = 0; row < data.Count; row++)
        {
            double share = data.Weight(row) / data.TotalWeight;
            double weighted = share * Math.Exp(alpha * (data.LogValues[row] - largestLog));
            power += weighted;
            for (int axis = 0; axis < Dimension; axis++)
                (mean[axis], tilted[axis]) = (mean[axis] + share * data.Component(axis)[row],
                    tilted[axis] + weighted * data.Component(axis)[row]);
        }
        double length = Math.Min(Math.Sqrt(SphereChart.Dot(tilted, tilted)) / power, 1 - 1e-9);
        double[] Start(double kappa, double[] mu, double[] lambda, double skew)
        {
            var start = new double[chart.Count];
            chart.FromVectors(mu, lambda, start);
            (start[SphereChart.Alpha], start[SphereChart.Beta]) =
                (alpha, Math.Exp(-Math.Log(power * (1 - Math.Tanh(kappa) * length)) / alpha - largestLog));
            (start[chart.Kappa], start[chart.Lambda]) = (kappa, Math.CopySign(skew, start[chart.Lambda]));
            if (kappa == 0)
                PointSkewAlong(mean, start);
            return start;
        }

        yield return Start(Math.Atanh(length), tilted, mean, 0.2);
        yield return Start(0.5 + 2 * Math.Atanh(length), mean, tilted, 0.2);
        yield return Start(0, tilted, mean, 0.5);
        for (int side = 0; side < 2 * Dimension; side++)
            yield return Start(Math.Atanh(length), tilted,
                [.. Enumerable.Range(0, Dimension).Select(axis => axis == side / 2 ? 1.0 - 2 * (side % 2) : 0)], 0.8);
    }

    /// <inheritdoc />
    public void Canonicalize(Span<double> parameters)
    {
        if (Dimension == 2)
            return;
        double[] mu = new double[Dimension], bearing = new double[Dimension];
        double length = parameters[chart.Lambda];
        parameters[chart.Lambda] = 1;
        chart.ToVectors(parameters, mu, bearing);
        if (parameters[chart.Kappa] == 0)
            PointSkewAlong(bearing, parameters);
        else
            chart.FromVectors(mu, bearing, parameters);
        parameters[chart.Lambda] = length;
        if (length == 0)
            parameters[chart.Psi..].Clear();
    }

    // Without a tilt, μ is put a quarter turn south of the skew's peak, from where the peak's bearing is 0.
    private void PointSkewAlong(double[] peak, Span<double> parameters)
    {
        SphereChart.AnglesOf(peak, parameters[SphereChart.Mu..chart.Kappa]);
        parameters[chart.Kappa - 1] -= Math.PI / 2;
        parameters[chart.Lambda] = Math.Abs(parameters[chart.Lambda]);
        parameters[chart.Psi..].Clear();
    }
}
