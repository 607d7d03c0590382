using Cyl.Host.Batches.Files;
using Cyl.Host.Batches.Running;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Utilities;

namespace Cyl.Host;

public sealed partial class Batch
{
    /// <summary>
    /// After <see cref="Run"/>: writes each item's <see cref="StateTable"/> into one CSV, file by file and in the order
    /// of the lines. The rows of an item in which no mixture or chain is ranked have no states, and an item that failed
    /// to be read has no rows.
    /// </summary>
    /// <returns>The number of items without states.</returns>
    /// <exception cref="InputException">A file has changed since the run.</exception>
    public long WriteStates(TextWriter writer, CancellationToken cancellation = default) => Place.Guarded(() =>
    {
        var store = new ItemStore(Place);
        int stateCount = BatchInput.ItemsOf(Place, RunFolder.KeyOf(Header))
            .Select(item => store.Load(item.Path)?.Result)
            .OfType<ComparisonResult>()
            .Max(result => StateTable.BestIn(result)?.Regimes?.States.Count)
            ?? 1;
        return WriteLines(writer, StateTable.Columns(stateCount), (result, data) =>
            data.Sample.HasOrder && StateTable.BestIn(result) is { Name: string best }
                ? (best, new StateTable(result.Fitted(Comparer.Catalog, best), data).Rows(stateCount))
                : (null, StateTable.Stateless(data, stateCount)), cancellation);
    });

    /// <summary>
    /// The same for each item's <see cref="ResidualTable"/>. An item without a ranked model has no rows.
    /// </summary>
    /// <returns>The number of items without residuals.</returns>
    /// <exception cref="InputException">A file has changed since the run.</exception>
    public long WriteResiduals(TextWriter writer, CancellationToken cancellation = default) =>
        Place.Guarded(() => WriteLines(writer, ResidualTable.Columns,
            (result, data) => data.Sample.HasOrder && result.Best is { Name: string best }
                ? (best, new ResidualTable(result.Fitted(Comparer.Catalog), data, result.Options.Seed).Rows())
                : (null, []),
            cancellation));

    private long WriteLines(
        TextWriter writer,
        string columns,
        Func<ComparisonResult, DataSet, (string? Model, IEnumerable<(int Line, string Cells)> Rows)> tableOf,
        CancellationToken cancellation)
    {
        var store = new ItemStore(Place);
        void Flush(List<IEnumerable<(int Line, string Cells)>> parts)
        {
            foreach ((_, string cells) in parts is [var only]
                ? only
                : parts.SelectMany(rows => rows).OrderBy(row => row.Line))
                writer.Write(cells);
            parts.Clear();
        }
        long lacking = 0;
        var keyColumns = new KeyColumns(Place);
        writer.Write(keyColumns.Heading($"item,file,group,model,{columns}") + "\n");
        foreach (IGrouping<string, BatchItem> file in BatchInput.ItemsOf(Place, RunFolder.KeyOf(Header))
            .GroupBy(item => item.Input.File))
        {
            var groups = new Lazy<Dictionary<string, RowGroup>>(
                () => ReadGroups(file.Key, cancellation).Groups.ToDictionary(group => group.Name));
            List<IEnumerable<(int Line, string Cells)>> parts = [];
            foreach (BatchItem item in file)
            {
                cancellation.ThrowIfCancellationRequested();
                if (store.Load(item.Path)?.Result is not { } result)
                {
                    lacking++;
                    continue;
                }

                DataSet data = Load(item, by is null ? null : groups.Value, Threads, cancellation);
                data = result.Data.SetAside.ContainsKey(DataSet.ZeroValue) ? data.ForPositiveModels() : data;
                (string? model, IEnumerable<(int Line, string Cells)> rows) = tableOf(result, data);
                lacking += model is null ? 1 : 0;
                string keys = Csv.Row(item.Name, item.Input.File, item.Group, model);
                string ending = keyColumns.CellsOf(item);
                parts.Add(rows.Select(row => (row.Line, $"{keys},{row.Cells}{ending}\n")));

                // The series of a grid are not interleaved, and would not fit in memory together.
                if (item.Input.Prints is null)
                    Flush(parts);
            }

            Flush(parts);
        }

        return lacking;
    }
}
