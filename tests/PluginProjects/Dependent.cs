namespace Strangers;

public sealed class Dependent : Exponential
{
    public override string Name => GetType().Assembly.GetName().Name!;

    public override string Description => $"Dependency {Dependency.Version}";
}
