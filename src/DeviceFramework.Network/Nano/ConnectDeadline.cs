#nullable enable

using System.Net.Sockets;
using System.Threading;

namespace DeviceFramework;

/// <summary>Closes a socket when its time to connect is over. That is the only way to end <c>Socket.Connect</c>.</summary>
/// <remarks>It has a thread, because a timer would not fire while another timer's callback is the one connecting.</remarks>
#pragma warning disable CA1001 // A board's AutoResetEvent cannot be disposed.
internal sealed class ConnectDeadline
#pragma warning restore CA1001
{
    private readonly AutoResetEvent _ended = new(false);
    private readonly Socket _socket;
    private readonly int _milliseconds;
    private readonly Thread _thread;
    private bool _hasPassed;

    public ConnectDeadline(Socket socket, int milliseconds)
    {
        _socket = socket;
        _milliseconds = BoardSockets.WholeTimeout(milliseconds);
        _thread = new Thread(Watch);
        _thread.Start();
    }

    /// <summary>Stops watching.</summary>
    /// <returns>False if the time had run out, and the socket is closed.</returns>
    public bool End()
    {
        _ended.Set();
        _thread.Join();
        return !_hasPassed;
    }

    private void Watch()
    {
        if (!_ended.WaitOne(_milliseconds, false))
        {
            _hasPassed = true;
            _socket.Close();
        }
    }
}
