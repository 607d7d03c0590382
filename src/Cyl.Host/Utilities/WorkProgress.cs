namespace Cyl.Host;

/// <summary>How far a long job has come.</summary>
/// <param name="Stage">What is being done.</param>
/// <param name="Done">The finished steps of this stage.</param>
/// <param name="Total">All its steps.</param>
public readonly record struct WorkProgress(string Stage, long Done, long Total);
