using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>A member that the generator knows by its signature: the whole vocabulary of ports, pins and policies.</summary>
internal sealed class Shape
{
    private const string Bytes = "byte[] buffer, int offset, int count";
    private const string TwoRanges = "byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount";

    public static readonly Shape Read = new("int", "Read", Bytes);
    public static readonly Shape TimedRead = new("int", "Read", Bytes + ", int timeoutMilliseconds");
    public static readonly Shape Write = new("void", "Write", Bytes);
    public static readonly Shape WriteRead = new("void", "WriteRead", TwoRanges);
    public static readonly Shape TryRead = new("bool", "TryRead", Bytes);
    public static readonly Shape TryWrite = new("bool", "TryWrite", Bytes);
    public static readonly Shape SelectBlock = new("void", "SelectBlock", "int block");
    public static readonly Shape SelectAddress = new("void", "SelectAddress", "int address");
    public static readonly Shape ChangeAddress = new("void", "ChangeAddress", "int address");
    public static readonly Shape TransferFullDuplex = new("void", "TransferFullDuplex", "byte[] write, int writeOffset, byte[] read, int readOffset, int count");
    public static readonly Shape HoldChipSelect = new("void", "HoldChipSelect", "");
    public static readonly Shape ReleaseChipSelect = new("void", "ReleaseChipSelect", "");
    public static readonly Shape TryReadMessage = new("int", "TryReadMessage", "byte[] buffer, int timeoutMilliseconds");
    public static readonly Shape ReadMessage = new("int", "ReadMessage", "byte[] buffer");
    public static readonly Shape TimedReadMessage = new("int", "ReadMessage", "byte[] buffer, int timeoutMilliseconds");
    public static readonly Shape DiscardInput = new("void", "DiscardInput", "");
    public static readonly Shape Wait = new("void", "Wait", "int milliseconds");
    public static readonly Shape Milliseconds = new("long", "Milliseconds", null);
    public static readonly Shape ClockStep = new("int", "ClockStepMilliseconds", null);
    public static readonly Shape Elapsed = new("int", "Elapsed", "int waited, ref long start");
    public static readonly Shape MaxTransferBytes = new("int", "MaxTransferBytes", null);
    public static readonly Shape BeginIdle = new("void", "BeginIdle", "");
    public static readonly Shape EndIdle = new("bool", "EndIdle", "");

    public static readonly Shape ReadRegister = new("int", "ReadRegister", "int address");
    public static readonly Shape ReadRegisters = new("void", "ReadRegisters", "int address, " + Bytes);
    public static readonly Shape WriteRegister = new("void", "WriteRegister", "int address, int value");
    public static readonly Shape WriteRegisters = new("void", "WriteRegisters", "int address, " + Bytes);
    public static readonly Shape UpdateRegister = new("void", "UpdateRegister", "int address, int mask, int value");
    public static readonly Shape TriggerRegister = new("void", "TriggerRegister", "int address, int bits");
    public static readonly Shape ForgetRegisters = new("void", "ForgetRegisters", "");
    public static readonly Shape ReadField = new("int", "ReadField", "int address, int mask");
    public static readonly Shape WriteField = new("void", "WriteField", "int address, int mask, int value");
    public static readonly Shape WaitForField = new("bool", "WaitForField", "int address, int mask, int value, int timeoutMilliseconds");
    public static readonly Shape ResumeMode = new("void", "ResumeMode", "");

    public static readonly Shape Frame = new("int", "Frame", Bytes);
    public static readonly Shape Initialize = new("void", "Initialize", "");
    public static readonly Shape Restore = new("void", "Restore", "");
    public static readonly Shape Enter = new("void", "Enter", "");
    public static readonly Shape Exit = new("void", "Exit", "");
    public static readonly Shape Dispose = new("void", "Dispose", "");
    public static readonly Shape DisposeAsync = new("ValueTask", "DisposeAsync", "");
    public static readonly Shape Start = new("void", "Start", "");
    public static readonly Shape Reopen = new("void", "Reopen", "");
    public static readonly Shape Recover = new("void", "Recover", "");
    public static readonly Shape DeviceName = new("string", "Name", null);

    public static readonly Shape PinRead = new("bool", "Read", "");
    public static readonly Shape PinWrite = new("void", "Write", "bool high");
    public static readonly Shape PinWaitFor = new("bool", "WaitFor", "bool high, int timeoutMilliseconds");
    public static readonly Shape PinWritePwm = new("void", "WritePwm", "double hertz, double dutyCycle");
    public static readonly Shape PinReadVolts = new("double", "ReadVolts", "");
    public static readonly Shape PinRose = new("Action", "Rose", null) { Text = "event Action Rose" };
    public static readonly Shape PinFell = new("Action", "Fell", null) { Text = "event Action Fell" };

    public static readonly Shape BeforeOperation = new("void", "BeforeOperation", "");
    public static readonly Shape BeforeNamedOperation = new("void", "BeforeOperation", "string operation");
    public static readonly Shape AfterOperation = new("void", "AfterOperation", "");
    public static readonly Shape AfterNamedOperation = new("void", "AfterOperation", "string operation");
    public static readonly Shape OperationFailed = new("void", "OperationFailed", "Exception error");
    public static readonly Shape BeforeRegisterAccess = new("void", "BeforeRegisterAccess", "int address, string name");
    public static readonly Shape BeforeTransfer = new("void", "BeforeTransfer", "");
    public static readonly Shape AfterTransfer = new("void", "AfterTransfer", TwoRanges);
    public static readonly Shape TransferRefused = new("void", "TransferRefused", "");
    public static readonly Shape TransferFailed = new("void", "TransferFailed", "Exception error");
    public static readonly Shape ShouldRetry = new("bool", "ShouldRetry", "Exception error, int attempt, out int delayMilliseconds");
    public static readonly Shape BeforeRetry = new("void", "BeforeRetry", "int attempt");
    public static readonly Shape BytesDropped = new("void", "BytesDropped", "int count");
    public static readonly Shape ModeChanged = new("void", "ModeChanged", "string from, string to");

    // Policies that compiled before these existed may have any such name, so only an exact match counts.
    public static readonly Shape BeforeConnectionCall = new("void", "BeforeConnectionCall", "string member");
    public static readonly Shape MessageTimedOut = new("void", "MessageTimedOut", "bool wasQuiet");
    public static readonly Shape BeforeIdle = new("void", "BeforeIdle", "");
    public static readonly Shape AfterIdle = new("void", "AfterIdle", "");
    public static readonly Shape BeforeDispose = new("void", "BeforeDispose", "");
    public static readonly Shape AfterDispose = new("void", "AfterDispose", "");

    public static readonly Shape[] ExactHooks = [BeforeConnectionCall, MessageTimedOut, BeforeIdle, AfterIdle, BeforeDispose, AfterDispose];

    /// <summary>What a port can have over any connection.</summary>
    public static readonly Shape[] AlwaysServed = [Wait, Milliseconds, ClockStep, Elapsed, MaxTransferBytes, BeginIdle, EndIdle];

    public static readonly Shape[] MessageMembers = [ReadMessage, TimedReadMessage, TryReadMessage, DiscardInput];

    /// <summary>Calls that only set the connection up for later transfers.</summary>
    public static readonly Shape[] Selections = [SelectAddress, ChangeAddress, HoldChipSelect, ReleaseChipSelect];

    /// <summary>What the generator itself can serve to a dialect's port.</summary>
    public static readonly Shape[] ByteMembers =
        [Read, TimedRead, Write, WriteRead, TryRead, TryWrite, SelectBlock, .. MessageMembers, .. AlwaysServed];

    public static readonly Shape[] RegisterMembers =
        [ReadRegister, ReadRegisters, WriteRegister, WriteRegisters, UpdateRegister, TriggerRegister, ForgetRegisters];

    public static readonly Shape[] FieldMembers = [ReadField, WriteField, WaitForField];

    /// <summary>The calls on a connection that policies see as transfers.</summary>
    public static readonly Shape[] Transfers =
        [Read, TimedRead, Write, WriteRead, TryRead, TryWrite, ReadRegister, ReadRegisters, WriteRegister, WriteRegisters];

    public static readonly Shape[] ConnectionMembers = [.. Transfers, SelectBlock, Wait, Milliseconds, ClockStep, MaxTransferBytes, Reopen, Dispose];

    public static readonly Shape[] HostMembers = [DeviceName, Start, Recover, Reopen, Wait, Milliseconds, ClockStep];

    public static readonly Shape[] OperationHooks = [BeforeOperation, BeforeNamedOperation, AfterOperation, AfterNamedOperation, OperationFailed];

    public static readonly Shape[] TransferHooks = [BeforeTransfer, AfterTransfer, TransferRefused, TransferFailed, ShouldRetry];

    public static readonly Shape[] Hooks = [.. OperationHooks, .. TransferHooks, BeforeRegisterAccess, BeforeRetry, BytesDropped, ModeChanged];

    /// <param name="returns">The type that it returns.</param>
    /// <param name="name">Its name.</param>
    /// <param name="parameters">As they are declared; null for a property.</param>
    public Shape(string returns, string name, string? parameters)
    {
        var split = (parameters ?? "").Split([", "], StringSplitOptions.RemoveEmptyEntries)
            .Select(parameter => (Type: parameter.Substring(0, parameter.LastIndexOf(' ')), Name: parameter.Substring(parameter.LastIndexOf(' ') + 1)))
            .ToList();
        Returns = returns;
        Name = name;
        Parameters = parameters;
        Arguments = string.Join(", ", split.Select(parameter => parameter.Name));
        Text = parameters is null ? $"{returns} {name} {{ get; }}" : $"{returns} {name}({string.Join(", ", split.Select(parameter => parameter.Type))})";
    }

    public string Returns { get; }

    public string Name { get; }

    public string? Parameters { get; }

    /// <summary>Its own parameters, passed on.</summary>
    public string Arguments { get; }

    /// <summary>As <see cref="Member.Shape"/> has it.</summary>
    public string Text { get; private init; }

    public static Shape? Of(Member member, IEnumerable<Shape> among) => among.FirstOrDefault(shape => shape.Text == member.Shape);

    /// <summary>The advice for a member that matches none of <paramref name="among"/>.</summary>
    public static string Advise(Member member, IReadOnlyCollection<Shape> among) =>
        Wording.Nearest(member.Name, among.Select(shape => shape.Name)) is { } name
            ? $"did you mean {Wording.Or(among.Where(shape => shape.Name == name).Select(shape => $"'{shape.Text}'"))}?"
            : $"use {Wording.Or(among.Select(shape => shape.Name).Distinct())}";

    /// <summary>A public method of this shape, to compare with the user's.</summary>
    public Member AsMember() => new(MemberKind.Method, Name) { Shape = Text, Type = Returns, TypeKey = Returns, IsPublic = true };

    /// <summary>A call or, for a property, a read, without its target.</summary>
    public string Call(string? arguments = null) => Parameters is null ? Name : $"{Name}({arguments ?? Arguments})";
}
