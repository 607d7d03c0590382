using System.Runtime.CompilerServices;

namespace Cyl.Plugins;

/// <summary>
/// A number with its first and second derivatives in up to six variables, so that formulas carry their own calculus.
/// </summary>
internal struct Jet
{
    private const int Variables = 6, Second = 1 + Variables, Length = Second + Variables * (Variables + 1) / 2;

    // The value, the gradient, and the Hessian's lower triangle row by row.
    private Terms terms;

    public Jet(double value) => terms[0] = value;

    public readonly double Value => terms[0];

    /// <summary>The first derivative in a variable.</summary>
    public double this[int i]
    {
        readonly get => terms[1 + i];
        set => terms[1 + i] = value;
    }

    /// <summary>The second derivative in two variables.</summary>
    public double this[int i, int j]
    {
        readonly get => terms[Position(i, j)];
        set => terms[Position(i, j)] = value;
    }

    public static Jet Variable(int index, double value) => new(value) { [index] = 1 };

    /// <summary>A positive quantity whose logarithm is the variable.</summary>
    public static Jet LogScaled(int index, double value) => new(value) { [index] = value, [index, index] = value };

    public static Jet operator +(in Jet a, in Jet b) => Combine(1, a, 1, b);

    public static Jet operator -(in Jet a, in Jet b) => Combine(1, a, -1, b);

    public static Jet operator +(Jet a, double constant)
    {
        a.terms[0] += constant;
        return a;
    }

    public static Jet operator *(double factor, in Jet a) => Combine(factor, a, 0, default);

    public static Jet operator *(in Jet a, in Jet b)
    {
        Jet product = Combine(b.Value, a, a.Value, b);
        product.terms[0] = a.Value * b.Value;
        product.AddOuter(1, a, b);
        return product;
    }

    /// <summary>f(a, b), from f and its partial derivatives there.</summary>
    public static Jet Apply(in Jet a, in Jet b, double f, double fa, double fb, double faa, double fab, double fbb)
    {
        Jet result = Combine(fa, a, fb, b);
        result.terms[0] = f;
        result.AddOuter(faa / 2, a, a);
        result.AddOuter(fab, a, b);
        result.AddOuter(fbb / 2, b, b);
        return result;
    }

    /// <summary>f of this, from f, f′ and f″ there.</summary>
    public readonly Jet Apply(double f, double derivative, double curvature)
    {
        Jet result = derivative * this;
        result.terms[0] = f;
        result.AddOuter(curvature / 2, this, this);
        return result;
    }

    public readonly Jet Exp()
    {
        double power = Math.Exp(Value);
        return Apply(power, power, power);
    }

    public readonly Jet Log() => (1 / Value * this).Apply(Math.Log(Value), 1, -1);

    public readonly Jet Cos() => Apply(Math.Cos(Value), -Math.Sin(Value), -Math.Cos(Value));

    public readonly Jet Sin() => Apply(Math.Sin(Value), Math.Cos(Value), -Math.Sin(Value));

    /// <summary>
    /// Writes the derivatives in the first <paramref name="count"/> variables as those of the parameters from
    /// <paramref name="offset"/>.
    /// </summary>
    public readonly double Report(Span<double> gradient, Span<double> hessian, int count, int offset = 0)
    {
        for (int i = 0; i < count && !gradient.IsEmpty; i++)
        {
            gradient[offset + i] = this[i];
            for (int j = 0; j < count && !hessian.IsEmpty; j++)
                hessian[(offset + i) * gradient.Length + offset + j] = this[i, j];
        }
        return Value;
    }

    private static int Position(int i, int j) => Second + (i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);

    private static Jet Combine(double x, in Jet a, double y, in Jet b)
    {
        Unsafe.SkipInit(out Jet sum);
        for (int k = 0; k < Length; k++)
            sum.terms[k] = x * a.terms[k] + y * b.terms[k];
        return sum;
    }

    // Adds factor · (∇a ∇b′ + ∇b ∇a′) to the Hessian.
    private void AddOuter(double factor, in Jet a, in Jet b)
    {
        for (int i = 0, k = Second; i < Variables; i++)
        {
            double ai = factor * a[i], bi = factor * b[i];
            for (int j = 0; j <= i; j++)
                terms[k++] += ai * b[j] + bi * a[j];
        }
    }

    [InlineArray(Length)]
    private struct Terms
    {
        private double first;
    }
}
