namespace System;

/// <summary>A double of the SpanByte in nanoFramework's mscorlib.</summary>
public readonly ref struct SpanByte(byte[]? array, int start, int length)
{
    private readonly Span<byte> _bytes = new(array, start, length);

    public int Length => _bytes.Length;

    public ref byte this[int index] => ref _bytes[index];
}
