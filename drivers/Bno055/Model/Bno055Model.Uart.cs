using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

// The overrun after four bytes without a pause, and the 30 ms between bytes, are as the author of Linux's driver saw them.
public sealed partial class Bno055Model
{
    private const int PauseMicroseconds = 1000;
    private const int PatienceMicroseconds = 30_000;
    private const int ThinkingMicroseconds = 500;

    private readonly byte[] _request = new byte[4 + 255];
    private readonly byte[] _answer = new byte[2 + 128];
    private int _requestLength;
    private int _bytesWithoutPause;
    private long _lastByteAt;

    /// <inheritdoc/>
    public SerialOutput Output { get; }

    /// <summary>How many of the next UART requests get BUS_OVER_RUN_ERROR, as some do from a busy chip.</summary>
    public int Overruns { get; set; }

    /// <inheritdoc/>
    public override long NextEventMicroseconds => _requestLength > 0 ? _lastByteAt + PatienceMicroseconds : long.MaxValue;

    /// <inheritdoc/>
    public void SerialReceive(byte value)
    {
        if (!Responds)
        {
            return;
        }

        _bytesWithoutPause = _requestLength > 0 && Now - _lastByteAt < PauseMicroseconds ? _bytesWithoutPause + 1 : 1;
        _lastByteAt = Now;
        _request[_requestLength++] = value;
        if (_request[0] != 0xAA)
        {
            Status(0x06);
        }
        else if (_bytesWithoutPause > 4)
        {
            Status(0x07);
        }
        else if (_requestLength >= 4 && (_request[1] != 0 || _requestLength == 4 + _request[3]))
        {
            Execute(_request[1], _request[2], _request[3]);
        }
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if (_requestLength > 0 && Now >= _lastByteAt + PatienceMicroseconds)
        {
            _lastByteAt += PatienceMicroseconds;
            Status(0x0A);
        }
    }

    private void Execute(int command, int address, int count)
    {
        int refusal = Overruns > 0 ? 0x07 : command > 1 ? 0x02 : count == 0 ? 0x09 : count > 128 ? 0x08 : address >= SecondPage ? 0x04 : 0;
        if (refusal != 0)
        {
            Overruns -= Overruns > 0 ? 1 : 0;
            Status(refusal);
            return;
        }

        Sample();
        RegisterPointer = address;
        for (int i = 0; i < count; i++)
        {
            if (command == 1)
            {
                _answer[2 + i] = ReadNextByte();
            }
            else
            {
                WriteNextByte(_request[4 + i]);
            }
        }

        if (command == 1)
        {
            Answer(0xBB, count, 2 + count);
        }
        else if (Responds)
        {
            // A write that resets the chip gets no answer.
            Status(0x01);
        }
    }

    private void Status(int code) => Answer(0xEE, code, 2);

    private void Answer(int first, int second, int length)
    {
        _requestLength = 0;
        _answer[0] = (byte)first;
        _answer[1] = (byte)second;
        Output.SendAt(_lastByteAt + ThinkingMicroseconds, _answer, 0, length);
    }
}
