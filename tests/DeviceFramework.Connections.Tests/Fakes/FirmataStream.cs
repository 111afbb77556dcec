using System.Collections.Concurrent;

namespace DeviceFramework.Connections.Tests;

/// <summary>
/// The serial line to an Arduino with two I2C pins and one chip, at 0x48, whose every byte is 0x5A. As in
/// ConfigurableFirmata's I2CFirmata.cpp, a write gets no reply, and a refused read gets a reply with no data.
/// </summary>
internal sealed class FirmataStream : Stream
{
    public const int ChipAddress = 0x48;

    private const byte VersionQuery = 0xF9;
    private const byte Start = 0xF0;
    private const byte End = 0xF7;
    private const byte I2cMode = 6;

    private readonly BlockingCollection<byte[]> _replies = [];
    private readonly List<byte> _message = [];

    public List<int> WriteLengths { get; } = [];

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (!_replies.TryTake(out byte[] reply, Timeout.Infinite))
        {
            return 0;
        }

        reply.CopyTo(buffer, offset);
        return reply.Length;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        foreach (byte value in buffer.AsSpan(offset, count))
        {
            switch (value)
            {
                case VersionQuery:
                    _replies.Add([VersionQuery, 2, 6]);
                    break;
                case Start:
                    _message.Clear();
                    break;
                case End:
                    Answer([.. _message]);
                    break;
                default:
                    _message.Add(value);
                    break;
            }
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _replies.CompleteAdding();
        base.Dispose(disposing);
    }

    private void Answer(byte[] message)
    {
        switch (message)
        {
            case [0x79]: // The firmware's version and name.
                Reply([0x79, 3, 4, (byte)'F', 0]);
                break;
            case [0x6B]: // The pins' modes.
                Reply([0x6C, I2cMode, 1, 0x7F, I2cMode, 1, 0x7F]);
                break;
            case [0x69]: // The analog channels.
                Reply([0x6A, 0x7F, 0x7F]);
                break;
            case [0x6D, byte pin]: // A pin's state.
                Reply([0x6E, pin, I2cMode, 0]);
                break;
            case [0x76, _, 0, .. byte[] halves]: // An I2C write.
                WriteLengths.Add(halves.Length / 2);
                break;
            case [0x76, byte address, byte flags, byte length, _]: // An I2C read.
                int count = address == ChipAddress ? length : 0;
                IEnumerable<byte> data = Enumerable.Repeat<byte[]>([0x5A, 0], count).SelectMany(pair => pair);
                Reply([0x77, address, (byte)(flags & 7), 0, 0, .. data]);
                break;
        }
    }

    private void Reply(byte[] message) => _replies.Add([Start, .. message, End]);
}
