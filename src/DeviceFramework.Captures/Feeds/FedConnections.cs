namespace DeviceFramework.Captures;

/// <summary>Watches what a driver writes, and replaces parts of what a model answers.</summary>
internal interface IOverlay
{
    void Wrote(ReadOnlySpan<byte> data);

    void Replace(Span<byte> answer);
}

/// <summary>Passes on a simulated connection's time, and closes it.</summary>
internal abstract class FedConnection(IDisposable model) : IClock, IDisposable
{
    private readonly IClock _clock = model as IClock ?? SystemClock.Instance;

    public long Milliseconds => _clock.Milliseconds;

    public void Wait(int milliseconds) => _clock.Wait(milliseconds);

    public void Dispose() => model.Dispose();
}

internal abstract class FedBusConnection<TConnection>(TConnection model, IOverlay overlay) : FedConnection(model)
    where TConnection : IReadable, IWriteable, IExchanging, IDisposable
{
    protected TConnection Model { get; } = model;

    protected IOverlay Overlay { get; } = overlay;

    public int Read(byte[] buffer, int offset, int count)
    {
        count = Model.Read(buffer, offset, count);
        Overlay.Replace(buffer.AsSpan(offset, count));
        return count;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        Model.Write(buffer, offset, count);
        Overlay.Wrote(buffer.AsSpan(offset, count));
    }

    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        // First, because the answer may overwrite the request.
        Overlay.Wrote(write.AsSpan(writeOffset, writeCount));
        Model.WriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
        Overlay.Replace(read.AsSpan(readOffset, readCount));
    }
}

internal sealed class FedI2cConnection(II2cConnection model, IOverlay overlay) : FedBusConnection<II2cConnection>(model, overlay), II2cConnection
{
    public void UseDefaults(int address = -1) => Model.UseDefaults(address);

    public void SelectBlock(int block) => Model.SelectBlock(block);

    public bool TryWrite(byte[] buffer, int offset, int count)
    {
        bool isAcknowledged = Model.TryWrite(buffer, offset, count);
        Overlay.Wrote(buffer.AsSpan(offset, isAcknowledged ? count : 0));
        return isAcknowledged;
    }

    public bool TryRead(byte[] buffer, int offset, int count)
    {
        bool isAcknowledged = Model.TryRead(buffer, offset, count);
        Overlay.Replace(buffer.AsSpan(offset, isAcknowledged ? count : 0));
        return isAcknowledged;
    }
}

internal sealed class FedSpiConnection(ISpiConnection model, IOverlay overlay) : FedBusConnection<ISpiConnection>(model, overlay), ISpiConnection
{
    public void UseDefaults(int clockMode = 0, int maxHertz = 1_000_000) => Model.UseDefaults(clockMode, maxHertz);
}
