using System;
using System.Collections;
using System.Threading;

namespace DeviceFramework.NanoConnections.Tests;

/// <summary>The board behind all the doubles: what they did, and how they are to fail. They make their own objects, so it is static.</summary>
public sealed class BoardDouble
{
    public readonly ArrayList Log = [];
    public Exception OpenFailure;
    public Exception TransferFailure;
    public int I2cStatus = 1;
    public int OpenObjects;
    public int Overlaps;
    private int _busy;

    public static BoardDouble Current { get; set; }

    public void Open()
    {
        OpenObjects += OpenFailure == null ? 1 : throw OpenFailure;
    }

    /// <summary>Logs a transfer and answers A0, A1 and so on. Other threads run meanwhile, as in the firmware's long transfers.</summary>
    public void Transfer(string device, SpanByte write, SpanByte read)
    {
        if (TransferFailure != null)
        {
            throw TransferFailure;
        }

        Overlaps += Interlocked.Increment(ref _busy) - 1;
        Thread.Sleep(0);
        string line = device + ":";
        for (int i = 0; i < write.Length; i++)
        {
            line += " " + write[i].ToString("X2");
        }

        for (int i = 0; i < read.Length; i++)
        {
            read[i] = (byte)(0xA0 + i);
        }

        Log.Add(read.Length == 0 ? line : line + " R" + read.Length);
        Interlocked.Decrement(ref _busy);
    }

    public override string ToString()
    {
        string text = "";
        foreach (string line in Log)
        {
            text += (text.Length == 0 ? "" : "; ") + line;
        }

        return text;
    }
}
