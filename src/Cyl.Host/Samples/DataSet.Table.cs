namespace Cyl.Host;

public sealed partial class DataSet
{
    /// <summary>The same cells, marked as those of a table.</summary>
    internal DataSet WithoutOrder() =>
        new(new Sample(Sample.Points, order: null, Sample.Cells, Sample.Recording with { IsTable = true }), Summary, NoteDetails);
}
