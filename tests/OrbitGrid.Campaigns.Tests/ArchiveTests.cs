using System.Text;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Tests;

public class ArchiveTests
{
    // "orbit grid " forty times, packed by Unix compress.
    private static readonly byte[] Packed = Convert.FromBase64String(
        "H52Qb+SISUMHxBk5aciACDiw4MGECwUSNIhQIcOJDy1KdFgxYkOKEC9yDLkRpMaPGT1i7CjSpMqRJ1eSRMmyZMqWN23WpDlTZkyY"
        + "L13i3OkzaE6eP4Xq7Al0KFOlSI0Sbbo06dGiTq1OhVoU");

    [Fact]
    public void Unix_compress_is_unpacked() =>
        Assert.Equal(string.Concat(Enumerable.Repeat("orbit grid ", 40)), Encoding.ASCII.GetString(Archive.Unpacked(Packed, "a", 440)));

    [Fact]
    public void But_not_beyond_the_limit() =>
        Assert.Contains("more than the limit", Assert.Throws<InvalidDataException>(() => Archive.Unpacked(Packed, "a", 439)).Message);

    [Fact]
    public void A_damaged_archive_is_read_or_refused()
    {
        var random = new Random(1);
        for (var round = 0; round < 1000; round++)
        {
            var damaged = Packed[..random.Next(3, Packed.Length)];
            damaged[random.Next(2, damaged.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() => Archive.Unpacked(damaged, "a", 1 << 20));
            Assert.True(error is null or InvalidDataException, $"Round {round}: {error}");
        }
    }
}
