namespace DeviceFramework.Cli;

/// <summary>Where readings come from. Once a sensor is made, that owns the connection too.</summary>
internal abstract class Source(IDisposable connection) : IDisposable
{
    public IDisposable Connection { get; } = connection;

    /// <summary>Whether some measurement failed, though others came after it.</summary>
    public bool HasFailures { get; protected set; }

    /// <summary>The readings, until the source is used up, if it ever is.</summary>
    public abstract IEnumerable<Row> Read(Sensor sensor, CancellationToken cancellation);

    public virtual void Dispose() => Connection.Dispose();
}

/// <summary>One reading.</summary>
/// <param name="Fields">Its values.</param>
/// <param name="Seconds">The time since the first; null where the source has no time.</param>
internal sealed record Row(Field[] Fields, double? Seconds = null);
