namespace Cyl.Host.Reading.Layout;

/// <summary>Formats whose definition says what their lines do not.</summary>
internal static class KnownLayouts
{
    // The fields of an EnergyPlus weather file (.epw), in the order of its data dictionary. Older files stop after the
    // 32nd.
    private const string EnergyPlusFields = "Year,Month,Day,Hour,Minute,Flags,Dry bulb temperature (°C),Dew point "
        + "temperature (°C),Relative humidity (%),Pressure (Pa),Extraterrestrial horizontal radiation,Extraterrestrial "
        + "direct normal radiation,Horizontal infrared radiation,Global horizontal radiation,Direct normal "
        + "radiation,Diffuse horizontal radiation,Global horizontal illuminance,Direct normal illuminance,Diffuse "
        + "horizontal illuminance,Zenith luminance,Wind direction (deg),Wind speed (m/s),Total sky cover,Opaque sky "
        + "cover,Visibility (km),Ceiling height (m),Present weather observation,Present weather codes,Precipitable "
        + "water (mm),Aerosol optical depth,Snow depth (cm),Days since last snowfall,Albedo,Liquid precipitation depth "
        + "(mm),Liquid precipitation quantity (hr)";

    private const int EnergyPlusFieldsToWind = 22;

    /// <summary>
    /// The names of an EnergyPlus weather file, as a header in the place of its last heading line; null for other
    /// files.
    /// </summary>
    public static Header? EnergyPlusHeader(Grid grid)
    {
        static bool Starts(GridRow row, string keyword) =>
            row[0].Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);
        if (grid.Width < EnergyPlusFieldsToWind || !Starts(grid.Rows[0], "LOCATION"))
            return null;
        int last = Array.FindIndex(grid.Rows, 0, grid.Anchor, row => Starts(row, "DATA PERIODS"));
        string[] names = EnergyPlusFields.Split(',');
        Array.Resize(ref names, grid.Width);
        return last < 0 ? null : new Header(last, Array.ConvertAll(names, name => name ?? ""), Fits: true);
    }

    /// <summary>
    /// Whether a row has the heights of a SAM wind resource file (.srw), below its place, a remark, names and units.
    /// </summary>
    public static bool HasHeightsAt(Grid grid, Header header, int index) => grid.Rows[header.Row].Line.Number == 3
        && grid.Rows[index].Line.Number == 5
        && index == header.Row + 2
        && grid.Rows[0].Cells.Count(field => field.IsNumber) >= 3
        && UnitNames.IsUnitsRow(Array.ConvertAll(grid.Rows[index - 1].Cells, field => field.Text))
        && header.Names.All(
            name => name.Length == 0 || ColumnNames.IsAmong(name, " temperature pressure speed direction "));
}
