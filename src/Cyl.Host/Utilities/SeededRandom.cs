using System.Numerics;

namespace Cyl.Host.Utilities;

/// <summary>
/// Blackman and Vigna's xoshiro256**, with one stream for each seed, purpose and index. A seeded <see cref="Random"/>
/// has only 31 bits a draw, and gives related streams for neighbouring seeds.
/// </summary>
internal sealed class SeededRandom : Random
{
    private ulong a, b, c, d;

    public SeededRandom(long seed, string purpose = "", long index = 0) : base(0)
    {
        ulong state = Mix((ulong)seed);
        foreach (char letter in purpose)
            state = Mix(state ^ letter);
        a = Mix(state ^ Mix((ulong)index));
        b = Mix(a);
        c = Mix(b);
        d = Mix(c);
    }

    public override double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public override float NextSingle() => (NextBits() >> 40) * (1f / (1 << 24));

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)NextInt64(maxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override long NextInt64() => NextInt64(long.MaxValue);

    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxValue, minValue);
        return minValue + (long)Math.BigMul(NextBits(), (ulong)(maxValue - minValue), out _);
    }

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref byte entry in buffer)
            entry = (byte)(NextBits() >> 56);
    }

    protected override double Sample() => NextDouble();

    // The SplitMix64 step.
    private static ulong Mix(ulong z)
    {
        z += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(b * 5, 7) * 9, shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }
}
