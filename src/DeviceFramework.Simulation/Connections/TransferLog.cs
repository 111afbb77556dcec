using System;
using System.Collections;

namespace DeviceFramework.Simulation;

/// <summary>The transfers of a simulated connection, oldest first.</summary>
public sealed class TransferLog
{
    private readonly ArrayList _transfers = [];

    /// <summary>How many there are.</summary>
    public int Count => _transfers.Count;

    /// <summary>One of them.</summary>
    public LoggedTransfer this[int index] => (LoggedTransfer)_transfers[index]!;

    /// <summary>Forgets them all.</summary>
    public void Clear() => _transfers.Clear();

    /// <summary>Each as text: <c>W F4 27</c>, <c>W D0 R 60</c>, <c>W 24 00 failed</c>.</summary>
    public string[] ToLines()
    {
        string[] lines = new string[Count];
        for (int i = 0; i < lines.Length; i++)
        {
            lines[i] = this[i].ToString();
        }

        return lines;
    }

    /// <summary>All the lines, joined by "; ".</summary>
    public override string ToString()
    {
        string text = "";
        foreach (string line in ToLines())
        {
            text += text.Length == 0 ? line : "; " + line;
        }

        return text;
    }

    internal void Add(LoggedTransfer transfer) => _transfers.Add(transfer);
}

/// <summary>One transfer, as the host saw it.</summary>
public sealed class LoggedTransfer
{
    internal LoggedTransfer(int number, long microseconds, int address, byte[] written, byte[] read, bool failed, string member)
    {
        Number = number;
        Microseconds = microseconds;
        Address = address;
        Written = written;
        Read = read;
        Failed = failed;
        Member = member;
    }

    /// <summary>The connection's count of transfers after this one. A stream's reads that got nothing are counted, but not logged.</summary>
    public int Number { get; }

    /// <summary>When it ended.</summary>
    public long Microseconds { get; }

    /// <summary>The I2C address, block included; -1 on other buses.</summary>
    public int Address { get; }

    /// <summary>What the host wrote, or tried to.</summary>
    public byte[] Written { get; }

    /// <summary>What the host read; empty if it failed.</summary>
    public byte[] Read { get; }

    /// <summary>Whether it was refused or threw.</summary>
    public bool Failed { get; }

    /// <summary>The name that a <see cref="CustomSimulatedConnection"/> gave it; else empty.</summary>
    public string Member { get; }

    /// <summary>The member's name, if any, then the bytes in hex after W and R.</summary>
    public override string ToString() => (Member + Hex(" W", Written) + Hex(" R", Read) + (Failed ? " failed" : "")).Trim();

    internal static byte[] Copy(byte[]? buffer, int offset, int count)
    {
        byte[] copy = new byte[count];
        if (count > 0)
        {
            Array.Copy(buffer!, offset, copy, 0, count);
        }

        return copy;
    }

    private static string Hex(string label, byte[] bytes)
    {
        string text = bytes.Length == 0 ? "" : label;
        foreach (byte value in bytes)
        {
            text += " " + value.ToString("X2");
        }

        return text;
    }
}
