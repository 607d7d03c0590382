using System.Globalization;
using System.Text;
using CsCheck;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Samples;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

public class ReaderPropertyTests
{
    private static readonly byte[][] Originals =
    [
        .. new[]
        {
            "dir,speed\n" + Rows("{0},{1}"),
            "Title\n\"dir\";\"speed\";\"n\"\ndeg;m/s;\n" + Rows("{0};\"{1}\";{2}", decimalComma: true) + "Total;1;2\n",
            "#time  dir speed\n" + Rows("0{2}:00  {0,3} {1,5}") + "07:00   MM  99.0\n",
            "\"dir\" \"speed\"\n" + Rows("\"{2}\" NNW {1}"),
            Rows("{0}\t{1}\t{2}"),
        }.Select(Encoding.UTF8.GetBytes),
        Encoding.Unicode.GetBytes("\uFEFFdir,speed\n" + Rows("{0},{1}")),
        Gzip(Encoding.UTF8.GetBytes(Rows("{0},{1}"))),
        Workbook(("Data", "dir,speed\n" + Rows("{0},{1}"))),
    ];

    private static readonly string[] Splinters =
    [
        "\"", ",", ";", "\t", " ", "\n", "\r", "#", "\0", "\u001F", "-", ".", ":", "e9", "999", "NA", "°", "\uFEFF",
        "sep=", "|", "'", "(", "1e308", "\n\"", "dir",
    ];

    private static readonly ReadOptions[] Options =
    [
        new(), new() { SkipBadRows = true }, new() { Angle = "dir", Value = "speed", Missing = ["99", "x"], Calm = 1 },
        new() { Angle = "1", Value = "2", Weight = "3", SkipBadRows = true }, new() { U = "1", V = "2:1" },
        new() { Vector = ["1", "2"], SkipBadRows = true },
        new() { Longitude = "1", Latitude = "2", SkipBadRows = true },
    ];

    [Fact]
    public async Task AMangledFileIsReadOrRefusedButNeverCrashesOrHangs()
    {
        int read = 0, refused = 0;
        void Try(int seed)
        {
            var random = new Random(seed);
            try
            {
                DataSet data = Read(Mangle(random), Options[random.Next(Options.Length)]).ForPositiveModels();
                Assert.Equal(data.Summary.Rows, data.Summary.Used + data.Summary.SetAside.Values.Sum());
                Assert.Equal(
                    data.Summary.Lines!.Total, data.Summary.Lines.Rows + data.Summary.Lines.Skipped.Values.Sum());
                Assert.Equal(data.Summary.Used, data.Observations.TotalWeight);
                Assert.True(
                    data.Observations.Values.ToArray().Concat(data.Observations.Cos.ToArray()).All(double.IsFinite));
                Fittable.Require(data);
                read++;
            }
            catch (InputException error)
            {
                Assert.StartsWith("wind.csv", error.Message);
                Assert.DoesNotContain(error.Message, char.IsControl);
                refused++;
            }
        }

        await Task.Run(() => Assert.All(Enumerable.Range(0, 6000), Try)).WaitAsync(TimeSpan.FromMinutes(2));
        Assert.True(read > 500 && refused > 500, $"{read} were read and {refused} refused.");
    }

    [Fact]
    public void NumbersAreRoundedAsTheRuntimeRoundsThem()
    {
        var random = new Random(7);
        for (int i = 0; i < 300_000; i++)
        {
            // Whole numbers just above 2^53 and their halves and quarters include the exact ties.
            string run = random.NextInt64().ToString("D22", CultureInfo.InvariantCulture)[random.Next(21)..];
            string digits = i % 3 == 0
                ? ((decimal)random.NextInt64(1L << 53, 1L << 55) / (1 << random.Next(3)))
                    .ToString(CultureInfo.InvariantCulture)
                : run.Insert(random.Next(run.Length), ".");
            string text = (i % 2 == 0 ? "-" : "") + digits
                + (i % 5 == 0 ? FormattableString.Invariant($"e{random.Next(-30, 30)}") : "");
            NumberParser.Parse(Encoding.ASCII.GetBytes(text), out double number);
            if (number != double.Parse(text, CultureInfo.InvariantCulture))
                Assert.Fail($"{text} was read as {number:R}.");
        }
    }

    [Fact]
    public void ASimulatedSampleReadsBackExactlyAtAnyScale() =>
        Gen.Select(Gen.Int, Gen.Int[-300, 300], Gen.Int[1, 60]).ForCases(300, sample =>
        {
            (int seed, int power, int count) = sample;
            var random = new Random(seed);
            double[] angles = [.. Enumerable.Range(0, count).Select(_ => Math.Tau * random.NextDouble() - Math.PI)];
            double[] values = Array.ConvertAll(angles, _ => -Math.Log(random.NextDouble()) * Math.Pow(10, power));
            DataSet data = Read("angle_rad,value\n"
                + string.Concat(angles.Select((angle, i) => FormattableString.Invariant($"{angle},{values[i]}\n"))));
            Assert.Equal(angles, data.Observations.Angles.ToArray());
            Assert.Equal(values, data.Observations.Values.ToArray());
            Assert.Empty(data.Notes);
        });

    private static byte[] Mangle(Random random)
    {
        List<byte> bytes = [.. Originals[random.Next(Originals.Length)]];
        for (int edits = random.Next(1, 7); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(1, 30), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, random.Next(5) == 0 ? bytes.Count - at : length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
                    break;
            }
        }
        return [.. bytes];
    }
}
