namespace Strangers;

public sealed class Throws : Exponential
{
    protected override double Tamper(double logDensity) => throw new InvalidOperationException("out of cheese");
}

public sealed class ReturnsNaN : Exponential
{
    protected override double Tamper(double logDensity) => double.NaN;
}

public sealed class TooHeavy : Exponential
{
    protected override double Tamper(double logDensity) => logDensity + 3;
}

public sealed class NeverReturns : Exponential
{
    protected override double Tamper(double logDensity)
    {
        Thread.Sleep(Timeout.Infinite);
        return logDensity;
    }
}

public sealed class Chatters : Exponential
{
    protected override double Tamper(double logDensity)
    {
        Console.WriteLine("debugging");
        return logDensity;
    }
}

public sealed class LeavesAThread : Exponential
{
    public LeavesAThread() => new Thread(() => Thread.Sleep(Timeout.Infinite)) { IsBackground = false }.Start();
}

public sealed class Impostor : Exponential
{
    public override string Name => "weissvm";
}

public sealed class ThrowsWhenMade : Exponential
{
    public ThrowsWhenMade() => throw new FormatException("no settings");
}

public sealed class ThrowsInInitializer : Exponential
{
    static ThrowsInInitializer() => throw new FormatException("no table");
}

public sealed class HangsInInitializer : Exponential
{
    static HangsInInitializer() => Thread.Sleep(Timeout.Infinite);
}

public sealed class NeedsArguments(string name) : Exponential
{
    public override string Name => name;
}
