namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for the operating system's serial ports, throwing as System.IO.Ports does.</summary>
internal sealed class PortsDouble(ClockDouble clock) : IBoardPorts
{
    public Dictionary<string, BoardDouble> Boards { get; } = [];

    public bool Busy { get; set; }

    public bool Permitted { get; set; } = true;

    /// <summary>How many attempts find the port gone, as after a USB board's reset.</summary>
    public int AbsentFor { get; set; }

    public int Opened { get; private set; }

    public IReadOnlyList<string> List() => [.. Boards.Keys];

    public bool IsPermitted(string name) => Permitted;

    public IBoardPort Open(string name, int baudRate)
    {
        clock.Milliseconds += 1000;
        if (Busy || !Permitted || AbsentFor-- > 0 || !Boards.TryGetValue(name, out BoardDouble board))
        {
            throw new UnauthorizedAccessException($"Access to the port '{name}' is denied.");
        }

        Opened++;
        (board.BaudRate, board.IsOpen) = (baudRate, true);
        return board;
    }
}
