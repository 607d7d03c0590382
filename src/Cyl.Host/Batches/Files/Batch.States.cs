using Cyl.Host.Batches.Files;
using Cyl.Host.Batches.Running;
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
        IEnumerable<BatchItem> Items() => BatchInput.ItemsOf(Place, RunFolder.KeyOf(Header));
        int stateCount = Items().Select(item => store.Load(item.Path)?.Result).OfType<ComparisonResult>()
            .Max(result => StateTable.BestIn(result)?.Regimes?.States.Count) ?? 1;
        long stateless = 0;
        writer.Write($"item,file,group,model,{StateTable.Columns(stateCount)}\n");
        foreach (IGrouping<string, BatchItem> file in Items().GroupBy(item => item.Input.File))
        {
            var groups = new Lazy<Dictionary<string, DataGroup>>(
                () => ReadGroups(file.Key, cancellation).ToDictionary(group => group.Name));
            List<IEnumerable<(int Line, string Cells)>> parts = [];
            foreach (BatchItem item in file)
            {
                cancellation.ThrowIfCancellationRequested();
                if (store.Load(item.Path)?.Result is not { } result)
                {
                    stateless++;
                    continue;
                }
                DataSet data = Load(item, by is null ? null : groups.Value, Threads, cancellation);
                data = result.Data.SetAside.ContainsKey(DataSet.ZeroValue) ? data.ForPositiveModels() : data;
                ModelResult? best = data.Sample.HasOrder ? StateTable.BestIn(result) : null;
                stateless += best is null ? 1 : 0;
                string keys = Csv.Row(item.Name, item.Input.File, item.Group, best?.Name);
                IEnumerable<(int Line, string Cells)> rows = best is null
                    ? StateTable.Stateless(data, stateCount)
                    : new StateTable(result.Fitted(Comparer.Catalog, best.Name), data).Rows(stateCount);
                parts.Add(rows.Select(row => (row.Line, $"{keys},{row.Cells}\n")));
            }
            foreach ((_, string cells) in parts is [var only]
                ? only
                : parts.SelectMany(rows => rows).OrderBy(row => row.Line))
                writer.Write(cells);
        }
        return stateless;
    });
}
