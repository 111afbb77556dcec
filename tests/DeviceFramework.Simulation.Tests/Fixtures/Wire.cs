namespace DeviceFramework.Simulation.Tests;

/// <summary>Transfers in hex.</summary>
internal static class Wire
{
    public static void Write(this IWriteable connection, string hex) => connection.Write(Hex.Bytes(hex), 0, Hex.Bytes(hex).Length);

    public static string Read(this IReadable connection, int count)
    {
        byte[] buffer = new byte[count + 1];
        return Hex.Text(buffer.AsSpan(1, connection.Read(buffer, 1, count)));
    }

    public static string ReadWithin(this ITimedReadable connection, int milliseconds, int count = 64)
    {
        byte[] buffer = new byte[count + 1];
        return Hex.Text(buffer.AsSpan(1, connection.Read(buffer, 1, count, milliseconds)));
    }

    /// <summary>The reply overwrites the request, as the contract allows.</summary>
    public static string Ask(this IExchanging connection, string hex, int count)
    {
        byte[] request = Hex.Bytes(hex);
        byte[] buffer = [0, .. request, .. new byte[count]];
        connection.WriteRead(buffer, 1, request.Length, buffer, 1, count);
        return Hex.Text(buffer.AsSpan(1, count));
    }

    public static ConnectionException Fails(ConnectionErrorKind kind, Action transfer)
    {
        ConnectionException error = Assert.Throws<ConnectionException>(transfer);
        Assert.Equal(kind, error.Kind);
        return error;
    }
}
