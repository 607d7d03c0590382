namespace Cyl.Host;

/// <summary>How to read a date such as 03/04/2020.</summary>
public enum DateOrder
{
    /// <summary>The third of April.</summary>
    DayFirst,

    /// <summary>The fourth of March.</summary>
    MonthFirst,

    /// <summary>The year first even where it has two digits, as in 20/04/03.</summary>
    YearFirst,
}
