namespace Cyl.Numerics;

/// <summary>
/// A model's parameters, taken by name: as terms in a formula, and as numbers in a sampler. Immutable.
/// </summary>
/// <typeparam name="T"><see cref="Term"/> or <see cref="double"/>.</typeparam>
public sealed class ByName<T>
{
    private readonly string[] names;
    private readonly T[] values;

    internal ByName(string[] names, T[] values) => (this.names, this.values) = (names, values);

    /// <summary>The parameter that was declared with this name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public T this[string name]
    {
        get
        {
            for (int i = 0; i < names.Length; i++)
            {
                if (names[i] == name)
                    return values[i];
            }
            throw new ArgumentException(
                $"There is no parameter '{name}'. The model declares {string.Join(", ", names)}.");
        }
    }
}
