using Cyl.Host.Notes;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Figures;

/// <summary>
/// The figures under one heading, with what they have in common and the reasons for any that are missing.
/// </summary>
internal sealed record FigureGroup(
    Topic Topic, string Heading, string Explanation, List<Figure> Figures, List<string> Omissions)
{
    /// <summary>The name of the one model that it is about; null if it is about several.</summary>
    public string? Model { get; init; }

    /// <summary>Those of the figures that show a model behind the leaders.</summary>
    public IReadOnlyList<Figure> Folded { get; init; } = [];

    /// <summary>Tables that stand above the figures.</summary>
    public IReadOnlyList<Table> Above { get; init; } = [];

    /// <summary>Stands in the place of figures.</summary>
    public Table? Table { get; init; }
}
