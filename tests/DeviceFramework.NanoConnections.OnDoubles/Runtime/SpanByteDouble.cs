namespace System;

/// <summary>A double of the SpanByte in nanoFramework's mscorlib, with the fields that the firmware reads.</summary>
public readonly ref struct SpanByte(byte[]? array, int start, int length)
{
    public Span<byte> Bytes { get; } = new(array, start, length);

    public byte[]? Array => array;

    public int Start => start;

    public int Length => length;
}
