using Cyl.Host.Models.Regression;

namespace Cyl.Host.Models;

/// <summary>
/// Finds the parameters that a density does not depend on, such as the phase of an amplitude held at zero. It asks the
/// density itself, at arbitrary parameters and points, so it needs no declaration and gives the same answer for all
/// data.
/// </summary>
internal static class RedundantParameters
{
    // A difference below this share of a log-density is rounding.
    private const double Rounding = 1e-12;

    // Where a log-density is larger than this, a dependence could hide behind its rounding.
    private const double MaxInformative = 1e3;

    // Members tried at each scale, and the values tried for each: a few in every decade to either side of the scale.
    private const int MembersPerScale = 4, Decades = 6, ValuesPerDecade = 4;

    /// <summary>
    /// The model without the parameters that its constraints have made redundant. This runs the plugin's code.
    /// </summary>
    public static Model Drop(Model model)
    {
        List<Parameter> redundant = Find(model, Members(model));
        return redundant.Count == 0
            ? model
            : model.With(redundant.ConvertAll(parameter => Constraint.Drop(parameter.Name, Placeholder(parameter))));
    }

    /// <summary>Arbitrary members of a model, in the value's unit and in each that a held parameter suggests.</summary>
    public static List<Member> Members(Model model)
    {
        List<Member> members = [];
        Add(1);
        foreach (double held in model.Restriction.Expand(new double[model.Parameters.Count]))
        {
            Add(Math.Abs(held));
            Add(1 / Math.Abs(held));
        }
        return members;

        void Add(double scale)
        {
            if (!double.IsNormal(scale) || members.Exists(member => member.Scale == scale))
                return;
            for (int index = 0; index < MembersPerScale; index++)
            {
                var parameters = new double[model.Parameters.Count];
                for (int i = 0; i < parameters.Length; i++)
                    parameters[i] = Arbitrary(model.Parameters[i], scale, Share(index, i));
                members.Add(new Member(parameters, scale));
            }
        }
    }

    /// <summary>The free parameters that change the density of none of these members.</summary>
    public static List<Parameter> Find(Model model, List<Member> members)
    {
        List<Parameter> redundant = [];
        for (int i = 0; i < model.Parameters.Count; i++)
        {
            if (IsRedundant(model, members, i))
                redundant.Add(model.Parameters[i]);
        }
        return redundant;
    }

    private static bool IsRedundant(Model model, List<Member> members, int i)
    {
        bool isShown = false;
        for (int index = 0; index < members.Count; index++)
        {
            Member member = members[index];
            double[] moved = [.. member.Parameters];
            moved[i] = Arbitrary(model.Parameters[i], member.Scale, (Share(index, i) + Share(i, index) / 2 + 0.25) % 1);
            DesignRow row = ArbitraryRow(index);
            Distribution before = model.At(member.Parameters).Given(row), after = model.At(moved).Given(row);
            for (int point = 0; point <= 2 * Decades * ValuesPerDecade; point++)
            {
                double first = LogDensity(before, member.Scale, point, index);
                double second = LogDensity(after, member.Scale, point, index);
                bool isInformative = Math.Abs(first) < MaxInformative || Math.Abs(second) < MaxInformative;
                if (isInformative
                    && !(Math.Abs(first - second) <= Rounding * (1 + Math.Min(Math.Abs(first), Math.Abs(second)))))
                    return false;
                isShown |= isInformative;
            }
        }
        return isShown;
    }

    // The values spread outward from the scale, since the first difference ends the search.
    private static double LogDensity(Distribution member, double scale, int point, int turn)
    {
        int steps = point % 2 == 0 ? point / 2 : -(point + 1) / 2;
        double value = scale * Math.Pow(10, (steps + Share(turn, point)) / ValuesPerDecade);
        if (member.Model.Support == Support.Real && (point + turn) % 3 == 2)
            value = -value;
        if (member.Model.SphereDimension is not int dimension)
            return member.LogDensity(Math.PI * (2 * Share(point, turn) - 1), value);

        var direction = new double[dimension];
        double square = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            direction[axis] = Share(point + turn, axis) - 0.5;
            square += direction[axis] * direction[axis];
        }
        for (int axis = 0; axis < dimension; axis++)
            direction[axis] /= Math.Sqrt(square);
        return member.LogDensity(direction, value);
    }

    private static DesignRow ArbitraryRow(int index) => design =>
        [.. Enumerable.Range(0, design.Width).Select(i => (Share(index, i) - 0.5) * design.DeviationOf(i))];

    // Multiples of irrational numbers fall on no special value.
    private static double Share(int index, int axis) =>
        (index + 1) * Math.Sqrt(axis * axis + axis + Math.E) * (axis + 1) % 1;

    private static double Arbitrary(Parameter parameter, double scale, double share)
    {
        if (double.IsFinite(parameter.Upper - parameter.Lower))
            return parameter.Lower + (0.05 + 0.9 * share) * (parameter.Upper - parameter.Lower);
        double unit = parameter.SizeAt(scale);
        if (double.IsFinite(parameter.Lower))
            return parameter.Lower + (0.3 + 2 * share) * unit;
        return double.IsFinite(parameter.Upper) ? parameter.Upper - (0.3 + 2 * share) * unit : (2 * share - 1) * unit;
    }

    private static double Placeholder(Parameter parameter)
    {
        if (parameter.Allows(0))
            return 0;
        return parameter.Allows(1) ? 1 : Arbitrary(parameter, scale: 1, share: 0.5);
    }

    /// <summary>Free parameters, and the size of the values at which their density is worth asking.</summary>
    internal sealed record Member(double[] Parameters, double Scale);
}
