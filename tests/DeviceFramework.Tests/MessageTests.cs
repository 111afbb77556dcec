using CsCheck;

namespace DeviceFramework.Tests;

/// <summary>Messages here are AA, a length n, n bytes, and their sum.</summary>
public partial class MessageTests
{
    private readonly Line _line = new();
    private readonly Counters _counters = new();
    private readonly Receiver _receiver;

    public MessageTests() => _receiver = new Receiver(_line, _counters);

    [Fact]
    public void Garbage_and_a_bad_checksum_are_dropped_and_counted()
    {
        _line.Feed("00 AA AA 01 05 06 AA 01 07 07");

        Assert.Equal("AA 01 07 07", _receiver.Next());
        Assert.Equal(6, _counters.DroppedBytes);
    }

    [Fact]
    public void A_silent_line_times_out_at_the_deadline()
    {
        Assert.Equal("Framed: no valid message in 250 ms: the line was silent. Check power and wiring.", Assert.Throws<TimeoutException>(_receiver.Next).Message);
        Assert.Equal(250, _line.Milliseconds);
    }

    [Fact]
    public void A_time_out_says_that_bytes_came_and_keeps_the_start_of_a_message()
    {
        _line.Feed("01 AA 02 03");
        Assert.Contains("4 bytes came, cut short or with a bad header or checksum", Assert.Throws<TimeoutException>(_receiver.Next).Message);

        _line.Feed("04 07");
        Assert.Equal("AA 02 03 04 07", _receiver.Next());
    }

    [Fact]
    public void Discarding_drops_both_the_buffer_and_what_the_connection_holds()
    {
        _line.Feed("AA 00 00 AA 01 01 01");
        _receiver.Next();
        _line.Feed("AA 01 02 02");
        _receiver.Discard();
        _line.Feed("AA 01 03 03");

        Assert.Equal("AA 01 03 03", _receiver.Next());
    }

    [Fact]
    public void A_message_longer_than_the_traits_allow_is_garbage()
    {
        _line.Feed("AA 09 00 00 00 00 00 00 00 00 00 00 AA 01 03 03");

        Assert.Equal("AA 01 03 03", _receiver.Next());
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xAA)]
    public void Endless_garbage_ends_at_the_deadline_in_linear_time_and_bounded_memory(byte garbage)
    {
        _line.Garbage = garbage;
        Assert.Throws<TimeoutException>(_receiver.Next);
        _receiver.Discard();
        long allocated = GC.GetAllocatedBytesForCurrentThread(), bytes = _counters.BytesRead, looks = _receiver.Looks;

        Assert.Throws<TimeoutException>(() => _receiver.NextWithin(50_000));

        Assert.InRange(_counters.BytesRead - bytes, 400_000, 800_100);
        Assert.InRange(_receiver.Looks - looks, 1, 2 * (_counters.BytesRead - bytes));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 50_000);
    }

    [Fact]
    public void With_a_plain_stream_the_end_of_input_is_a_disconnect()
    {
        using var receiver = new StreamReceiver(new MemoryStream(Hex.Bytes("55 AA 01 07 07 AA")));

        Assert.Equal("AA 01 07 07", receiver.Next());
        Assert.Equal(ConnectionErrorKind.Disconnected, Assert.Throws<ConnectionException>(receiver.Next).Kind);
    }

    [Fact]
    public void The_messages_are_the_same_however_the_bytes_are_split()
    {
        var message = Gen.Byte[0, 0x7F].Array[0, 5].Select(data => (byte[])[0xAA, (byte)data.Length, .. data, (byte)data.Sum(b => b)]);
        var noise = Gen.Int[0, 4].Select(pick => Hex.Bytes("AA 00 01 02 09")[pick]).Array[0, 6];
        Gen.Select(Gen.OneOf(message, noise).Array[1, 20], Gen.Int[1, 20].Array[1, 8]).Holds(
            1000,
            sample =>
            {
                var (pieces, sizes) = sample;
                byte[] bytes = [.. pieces.SelectMany(piece => piece), .. new byte[8]];
                var line = new Line();
                for (int at = 0, turn = 0; at < bytes.Length; at += sizes[turn++ % sizes.Length])
                {
                    line.Feed(Hex.Text(bytes.AsSpan(at, Math.Min(sizes[turn % sizes.Length], bytes.Length - at))));
                }

                var receiver = new Receiver(line);
                Assert.All(Scan(bytes), expected => Assert.Equal(expected, receiver.Next()));
                Assert.Throws<TimeoutException>(receiver.Next);
            });

        // The same rule, with all the bytes in hand.
        static IEnumerable<string> Scan(byte[] bytes)
        {
            for (int at = 0; at + 2 < bytes.Length; at++)
            {
                int end = at + 2 + bytes[at + 1];
                if (bytes[at] == 0xAA && bytes[at + 1] <= 5 && bytes[end] == (byte)bytes[(at + 2)..end].Sum(b => b))
                {
                    yield return Hex.Text(bytes.AsSpan(at..(end + 1)));
                    at = end;
                }
            }
        }
    }

    public sealed class Framed(Framed.IPort port)
    {
        private readonly byte[] _message = new byte[8];

        public interface IPort
        {
            int ReadMessage(byte[] buffer);

            int ReadMessage(byte[] buffer, int timeoutMilliseconds);

            void DiscardInput();
        }

        public long Looks { get; private set; }

        public int Frame(byte[] buffer, int offset, int count)
        {
            Looks++;
            if (buffer[offset] != 0xAA || count < 2 || count < 3 + buffer[offset + 1])
            {
                return buffer[offset] != 0xAA ? -1 : 0;
            }

            int length = buffer[offset + 1];
            return buffer[offset + 2 + length] == (byte)buffer.Skip(offset + 2).Take(length).Sum(b => b) ? length + 3 : -1;
        }

        public string Next() => Hex.Text(_message.AsSpan(0, port.ReadMessage(_message)));

        public void NextWithin(int milliseconds) => port.ReadMessage(_message, milliseconds);

        public void Discard() => port.DiscardInput();

        public static class Traits
        {
            public const int MaxMessageBytes = 8;
            public const int MessageTimeoutMilliseconds = 250;
        }
    }

    private sealed class Line
    {
        private readonly LinkedList<byte[]> _chunks = [];

        public byte? Garbage { get; set; }

        public long Milliseconds { get; private set; }

        public void Feed(string hex) => _chunks.AddLast(Hex.Bytes(hex));

        public void Wait(int milliseconds) => Milliseconds += milliseconds;

        public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
        {
            if (Garbage is { } garbage)
            {
                Milliseconds++;
                Array.Fill(buffer, garbage, offset, count);
                return count;
            }

            if (_chunks.First?.Value is not { } chunk)
            {
                Milliseconds += timeoutMilliseconds;
                return 0;
            }

            _chunks.RemoveFirst();
            if (chunk.Length > count)
            {
                _chunks.AddFirst(chunk[count..]);
            }

            Array.Copy(chunk, 0, buffer, offset, Math.Min(count, chunk.Length));
            return Math.Min(count, chunk.Length);
        }
    }

    [Aggregate(typeof(Line), typeof(Framed), typeof(Counters))]
    private sealed partial class Receiver;

    [Aggregate(typeof(Stream), typeof(Framed))]
    private sealed partial class StreamReceiver;
}
