using System.IO;

namespace DeviceFramework.Drivers;

public sealed partial class Modbus
{
    /// <summary>Why a server refused a request. A server may send a number that has no name here.</summary>
    public enum ExceptionCode
    {
        /// <summary>The server does not have this function.</summary>
        IllegalFunction = 1,

        /// <summary>The server lacks one of the addresses.</summary>
        IllegalDataAddress = 2,

        /// <summary>The count or value is not allowed.</summary>
        IllegalDataValue = 3,

        /// <summary>The server failed while carrying out the request.</summary>
        ServerDeviceFailure = 4,

        /// <summary>The server took the request, and needs long to finish it.</summary>
        Acknowledge = 5,

        /// <summary>The server is busy: ask again later.</summary>
        ServerDeviceBusy = 6,

        /// <summary>The server cannot carry out the request.</summary>
        NegativeAcknowledge = 7,

        /// <summary>The server found its memory damaged.</summary>
        MemoryParityError = 8,

        /// <summary>The gateway has no path to that unit.</summary>
        GatewayPathUnavailable = 10,

        /// <summary>The unit behind the gateway did not answer.</summary>
        GatewayTargetFailedToRespond = 11,
    }

    /// <summary>The server answered with an exception reply. The connection is in order.</summary>
    public sealed class ServerException(int unit, int function, ExceptionCode code)
        : IOException($"Modbus: unit {unit} refused function {function} with exception {(int)code} ({Describe(code)}).")
    {
        /// <summary>The server's address.</summary>
        public int Unit { get; } = unit;

        /// <summary>The function that it refused.</summary>
        public int Function { get; } = function;

        /// <summary>Its reason.</summary>
        public ExceptionCode Code { get; } = code;

        // On nanoFramework an enum prints as its number.
        private static string Describe(ExceptionCode code) => code switch
        {
            ExceptionCode.IllegalFunction => "illegal function",
            ExceptionCode.IllegalDataAddress => "illegal data address",
            ExceptionCode.IllegalDataValue => "illegal data value",
            ExceptionCode.ServerDeviceFailure => "server device failure",
            ExceptionCode.Acknowledge => "acknowledge",
            ExceptionCode.ServerDeviceBusy => "server device busy",
            ExceptionCode.NegativeAcknowledge => "negative acknowledge",
            ExceptionCode.MemoryParityError => "memory parity error",
            ExceptionCode.GatewayPathUnavailable => "gateway path unavailable",
            ExceptionCode.GatewayTargetFailedToRespond => "gateway target failed to respond",
            _ => "not a standard code",
        };
    }
}
