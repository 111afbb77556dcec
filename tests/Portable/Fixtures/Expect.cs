using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

internal static class Expect
{
    /// <summary>Like Assert.ThrowsException, but gives the exception back.</summary>
    public static Exception Throws(Type type, Action action)
    {
        Exception thrown = null;
        try
        {
            action();
        }
        catch (Exception exception)
        {
            thrown = exception;
        }

        Assert.AreEqual(type.Name, thrown == null ? "no exception" : thrown.GetType().Name);
        return thrown;
    }

    /// <summary>Checks all that an action sends and receives, in the form of a transfer log.</summary>
    public static void Traffic(string expected, SimulatedConnection connection, Action action)
    {
        TransferLog log = connection.StartLog();
        action();
        Assert.AreEqual(expected, log.ToString());
    }

    /// <summary>Makes one of an action's transfers fail, and checks that the caller is told.</summary>
    public static ConnectionException Failure(Fault fault, SimulatedConnection connection, Action action, int afterTransfers = 0)
    {
        connection.Faults.Inject(fault, afterTransfers);
        return (ConnectionException)Throws(typeof(ConnectionException), action);
    }
}
