using Cyl.Host.Notes;
using Cyl.Host.Reading.Times;
using Cyl.Host.Reading.Tracks;

namespace Cyl.Host.Reading.Layout;

/// <summary>What <c>--auto</c> makes of the options that the user left open.</summary>
/// <param name="Options">With every column named.</param>
/// <param name="Flags">The words of the flags that were added, other than the rounding.</param>
/// <param name="MayRound">Whether the rounding was left open, so that it is taken only where it matters.</param>
internal sealed record AutoReading(ReadOptions Options, List<string> Flags, bool MayRound)
{
    /// <summary>The notes get those of any guess among the columns.</summary>
    /// <exception cref="InputException">No choice of columns is clear.</exception>
    public static AutoReading Of(TableLayout layout, ReadOptions given, string? group, List<Note> notes)
    {
        ReadOptions options = WithForm(layout, given);
        List<Note> guesses = [];
        ColumnChoice choice = new ColumnChooser(layout, options, guesses).Choose(group, arePoints: false);
        notes.AddRange(guesses.Where(note => note.Kind == NoteCode.ColumnGuessed));
        if (choice.Form == DirectionForm.Angle)
        {
            options = options with
            {
                Angle = options.Angle ?? layout.NameOf(choice.Used[0].Column),
                Value = options.Value ?? layout.NameOf(choice.Used[choice.Value].Column),
            };
        }

        // Counts of rows have no times or tracks.
        if (!choice.HasWeight)
        {
            // The times of one group run on, where those of all repeat.
            bool GoesWith(GridRow row, GridRow first) =>
                Array.TrueForAll(choice.Conditions, pair => pair.Condition.Accepts(row[pair.Column.Index].Text))
                    && (choice.Conditions.Length > 0
                        || Array.TrueForAll(choice.Groups, by => row[by.Index].Text == first[by.Index].Text));
            IEnumerable<TableColumn> taken =
                choice.Used.Take(choice.OwnCount).Select(used => used.Column).Concat(choice.Choosing);
            var places = PlaceColumns.Guess(layout.Only(GoesWith), taken, choice.Places);
            options = options with
            {
                Id = options.Id ?? (places.Id is { } id ? layout.NameOf(id) : null),
                Time = options.Time
                    ?? (places.Time is { } time ? string.Join(',', time.Columns.Select(layout.NameOf)) : null),
            };
        }

        bool mayRound = given.Rounded is null && choice.Form is (DirectionForm.Angle or DirectionForm.Components);
        return new AutoReading(
            mayRound ? options with { Rounded = Rounding.Auto } : options, Added(given, options), mayRound);
    }

    // Positions or components, if the file has nothing else. Several pairs of positions are left for the user to
    // choose.
    private static ReadOptions WithForm(TableLayout layout, ReadOptions given)
    {
        if ((given.Angle ?? given.Value ?? given.U ?? given.Longitude ?? given.Weight) is not null
            || (given.Vector ?? given.Positions) is not null || given.Unit is not null)
            return given;
        var track = new TrackColumns(layout);
        var guess = new ColumnGuess(layout, [.. layout.Columns], []);
        if (guess.IsTrack(track))
        {
            if (track.Positions is not [var only])
                return given;

            // Longitudes and latitudes beside a number, with no times or ids, may as well be directions on the sphere.
            bool mayBeSphere = track.OnGlobe.Count > 0 && layout.Columns.Except(only).Any(column => column.IsNumeric)
                && given is { Id: null, Time: null } && PlaceColumns.Guess(layout, only) is { Id: null, Time: null };
            return mayBeSphere ? given : track.Reading(only, given);
        }
        return guess.OnlyComponents is [var u, var v]
            ? given with { U = layout.NameOf(u), V = layout.NameOf(v) }
            : given;
    }

    /// <summary>The words of the flags that one set of options has beyond another.</summary>
    public static List<string> Added(ReadOptions given, ReadOptions chosen)
    {
        static string? Joined(IReadOnlyList<string>? names) => names is null ? null : string.Join(',', names);
        (string Flag, Func<ReadOptions, string?> Of)[] flags =
        [
            ("--angle", options => options.Angle),
            ("--value", options => options.Value),
            ("--u", options => options.U),
            ("--v", options => options.V),
            ("--track", options => Joined(options.Track)),
            ("--track-lonlat", options => Joined(options.TrackLonLat)),
            ("--id", options => options.Id),
            ("--time", options => options.Time),
        ];
        return [.. flags.Where(flag => flag.Of(given) is null && flag.Of(chosen) is not null)
            .SelectMany(flag => (string[])[flag.Flag, flag.Of(chosen)!])];
    }
}
