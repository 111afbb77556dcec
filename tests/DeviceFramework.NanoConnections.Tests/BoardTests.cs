[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace DeviceFramework.NanoConnections.Tests;

/// <summary>Gives each test a new board. There is only one at a time, so these tests run in turn.</summary>
public abstract class BoardTests
{
    protected BoardDouble Board { get; } = BoardDouble.Current = new BoardDouble();

    protected byte[] Buffer { get; } = [1, 2, 3, 4];

    protected IOutputPin Pin(string name) => new ReportingPin(high => Board.Log.Add(name + (high ? " high" : " low")));
}
