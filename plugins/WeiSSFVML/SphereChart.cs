namespace Cyl.Plugins;

/// <summary>
/// The place of each parameter, and the angles that stand for the unit vector μ and the tangent vector λ. In three
/// dimensions mu1 and mu2 are μ's longitude and latitude, and psi1 is λ's bearing there, from north toward east. Each
/// further dimension adds a latitude to both.
/// </summary>
internal readonly record struct SphereChart(int Dimension)
{
    public const int Alpha = 0, Beta = 1, Mu = 2;

    public int Kappa => Mu + Dimension - 1;

    public int Lambda => Kappa + 1;

    public int Psi => Lambda + 1;

    public int Count => 2 * Dimension + 1;

    public void ToVectors(ReadOnlySpan<double> parameters, Span<double> mu, Span<double> lambda)
    {
        mu.Clear();
        mu[0] = 1;
        Turn(parameters[Mu..Kappa], mu);

        // Before it is turned with μ, λ lies across the first axis: along the last one when every psi is 0.
        Span<double> tangent = stackalloc double[Dimension - 1];
        tangent[0] = parameters[Lambda];
        Turn(parameters[Psi..], tangent);
        lambda[0] = 0;
        tangent[1..].CopyTo(lambda[1..]);
        lambda[^1] = tangent[0];
        Turn(parameters[Mu..Kappa], lambda);
    }

    /// <summary>
    /// Writes the angles, with latitudes in [−π/2, π/2], and the length of λ's part across μ. Neither vector need be a
    /// unit one.
    /// </summary>
    public void FromVectors(ReadOnlySpan<double> mu, ReadOnlySpan<double> lambda, Span<double> parameters)
    {
        AnglesOf(mu, parameters[Mu..Kappa]);
        Span<double> turned = stackalloc double[Dimension], tangent = stackalloc double[Dimension - 1];
        lambda.CopyTo(turned);
        for (int axis = 1; axis < Dimension; axis++)
            Rotate(turned, axis, -parameters[Mu + axis - 1]);
        turned[1..^1].CopyTo(tangent[1..]);
        tangent[0] = turned[^1];
        parameters[Lambda] = AnglesOf(tangent, parameters[Psi..]);
    }

    /// <summary>Turns a vector by the rotation that takes the first axis to the direction with these angles.</summary>
    public static void Turn(ReadOnlySpan<double> angles, Span<double> vector)
    {
        for (int axis = angles.Length; axis > 0; axis--)
            Rotate(vector, axis, angles[axis - 1]);
    }

    /// <summary>
    /// Writes a vector's longitude and latitudes, and returns its length (signed, if it has one coordinate).
    /// </summary>
    public static double AnglesOf(ReadOnlySpan<double> vector, Span<double> angles)
    {
        double length = vector[0];
        for (int axis = 1; axis < vector.Length; axis++)
            (angles[axis - 1], length) = (Math.Atan2(vector[axis], length), double.Hypot(length, vector[axis]));
        return length;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int axis = 0; axis < a.Length; axis++)
            sum += a[axis] * b[axis];
        return sum;
    }

    private static void Rotate(Span<double> vector, int axis, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        (vector[0], vector[axis]) = (cos * vector[0] - sin * vector[axis], sin * vector[0] + cos * vector[axis]);
    }
}
