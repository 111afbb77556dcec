using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Decides what serves each member of the ports, and checks that the connection has what that takes.</summary>
internal sealed class Wiring
{
    private readonly TypeFacts _logic;
    private readonly HashSet<Shape> _registerMembers = [];

    public Wiring(AggregateFacts facts, ConnectionLink connection, DeviceTraits traits, ModeMachine modes, OptionalPorts optional)
    {
        Optional = optional;
        _logic = facts.Device.Logic;
        Connection = connection;
        Dialect = traits.Dialect is null ? null : new DialectLink(traits.Dialect, optional.OfDialect);
        Port = OptionalPorts.Join(Ports.Of(_logic)!, optional.OfLogic);
        Defaults = connection.UseDefaults is null ? null : traits.Defaults(connection);
        ModeMembers = modes.All.Count == 0 ? [] : [.. modes.All.SelectMany(mode => new[] { mode.Enter, mode.Visit }), Shape.ResumeMode];

        // A dialect that reads messages itself is fed by the connection; one that only has Read feeds the logic's.
        bool dialectReadsMessages = Dialect?.Port.Members.Any(member => Shape.Of(member, [Shape.ReadMessage, Shape.TimedReadMessage, Shape.DiscardInput]) is not null) == true;
        MessageSource = dialectReadsMessages ? connection : FirstWith(Shape.Read, Shape.TimedRead);
        RegisterReader = FirstWith(Shape.ReadRegister, Shape.ReadRegisters, Shape.WriteRead);
        RegisterWriter = FirstWith(Shape.WriteRegister, Shape.WriteRegisters, Shape.Write);

        foreach (Member member in Dialect?.Port.Members ?? default)
        {
            NeedBytes(Known(Dialect!.Port, member, Shape.ByteMembers, ""), connection);
        }

        Shape[] known = [.. Shape.ByteMembers, .. Shape.RegisterMembers, .. ModeMembers];
        foreach (Member member in Port.Members)
        {
            if (Shape.Of(member, Shape.RegisterMembers) is { } register)
            {
                _registerMembers.Add(register);
            }
            else if (!DialectServes(member) && Known(Port, member, known, Elsewhere(facts.Device, member)) is var shape && !ModeMembers.Contains(shape))
            {
                NeedBytes(shape, BaseOf(shape));
            }
        }

        bool touchesRegisters = _registerMembers.Any(shape => shape != Shape.ForgetRegisters);
        Cached = !touchesRegisters ? [] :
        [
            .. modes.All.SelectMany(mode => mode.Cached.Select(register => (register, (Mode?)mode))),
            .. traits.Registers(TraitRules.Cached).Select(register => (register, (Mode?)null)),
        ];
        NeedRegisters();
    }

    public ConnectionLink Connection { get; }

    public DialectLink? Dialect { get; }

    /// <summary>The logic's port, with the members of its optional interfaces.</summary>
    public InterfaceFacts Port { get; }

    public OptionalPorts Optional { get; }

    /// <summary>The arguments of the connection's UseDefaults, if it has one.</summary>
    public string? Defaults { get; }

    public IReadOnlyList<Shape> ModeMembers { get; }

    public ILink MessageSource { get; }

    public ILink RegisterReader { get; }

    public ILink RegisterWriter { get; }

    /// <summary>The shared copy's registers: first those of one mode, then those of all.</summary>
    public IReadOnlyList<(Register Register, Mode? Mode)> Cached { get; }

    public bool HasMessageBuffer { get; private set; }

    /// <summary>The logic or dialect whose Frame cuts messages; null if none are read.</summary>
    public TypeFacts? Framer { get; private set; }

    public bool ReadsOneRegister => Lists(Shape.ReadRegister) || Builds(Shape.UpdateRegister) || Builds(Shape.TriggerRegister);

    // Recovery writes cached registers one at a time.
    public bool WritesOneRegister =>
        Lists(Shape.WriteRegister) || Builds(Shape.UpdateRegister) || Builds(Shape.TriggerRegister) || (Lists(Shape.WriteRegisters) && Cached.Count > 0);

    /// <summary>Whether the logic's port lists this register member.</summary>
    public bool Lists(Shape shape) => _registerMembers.Contains(shape);

    /// <summary>Whether the logic's port lists this register member and no dialect has its own.</summary>
    public bool Builds(Shape shape) => Lists(shape) && Dialect?.Has(shape) != true;

    public bool DialectServes(Member member) => Dialect?.Type.FindInstance(member.Shape) is not null;

    /// <summary>Where a byte member of the logic's port goes: a TryWrite must not slip past a dialect's Write.</summary>
    public ILink BaseOf(Shape shape) => shape == Shape.TryWrite ? FirstWith(Shape.Write) : shape == Shape.TryRead ? FirstWith(Shape.Read) : Connection;

    private static Shape Known(InterfaceFacts port, Member member, Shape[] known, string advice) => Shape.Of(member, known) ?? throw Misuse.UnknownPortMember.Because(
        $"'{port.Name}' lists '{member.Shape}', which " + (advice.Length > 0 ? advice : $"is not a member that such a port can have: {Shape.Advise(member, known)}"));

    private static string Elsewhere(DeviceFacts device, Member member) =>
        device.Dialects.FirstOrDefault(dialect => dialect.FindInstance(member.Shape) is not null) is { } other
            ? $"'{other.Name}' offers, but no dialect for this bus does: add it to one"
            : "";

    private ILink FirstWith(params Shape[] shapes) => Dialect is not null && shapes.Any(Dialect.Has) ? Dialect : Connection;

    private void NeedBytes(Shape shape, ILink link)
    {
        if (shape == Shape.TryWrite || shape == Shape.TryRead)
        {
            Need(link, shape, shape == Shape.TryWrite ? Shape.Write : Shape.Read);
        }
        else if (shape == Shape.ReadMessage || shape == Shape.TimedReadMessage || shape == Shape.DiscardInput)
        {
            Need(MessageSource, Shape.TimedRead, Shape.Read);
            HasMessageBuffer = true;
            Framer = shape == Shape.DiscardInput ? Framer : FindFramer();
        }
        else if (!Shape.AlwaysServed.Contains(shape))
        {
            Need(link, shape);
        }
    }

    private TypeFacts FindFramer() => new[] { Dialect?.Type, _logic }.FirstOrDefault(type => type?.Find(Shape.Frame.Text) is not null) ?? throw Misuse.NoFrame.Because(
        $"'{_logic.Name}' reads messages, so it must say where one ends: add 'public static int Frame(byte[] buffer, int offset, int count)' to it{(Dialect is null ? "" : $" or to '{Dialect.Type.Name}'")}");

    private void NeedRegisters()
    {
        if (ReadsOneRegister || Lists(Shape.ReadRegisters))
        {
            Need(RegisterReader, Shape.ReadRegister, Shape.ReadRegisters, Shape.WriteRead);
        }

        if (WritesOneRegister || Lists(Shape.WriteRegisters))
        {
            Need(RegisterWriter, Shape.WriteRegister, Shape.WriteRegisters, Shape.Write);
        }
    }

    // Any of the shapes will do. The last is the plainest, so it is the one that the error asks for.
    private void Need(ILink link, params Shape[] shapes)
    {
        if (shapes.Any(link.Has))
        {
            return;
        }

        Shape plainest = shapes[shapes.Length - 1];
        (string does, string must) = plainest.Name switch
        {
            nameof(Shape.Write) => ("writes to its device", "be writeable"),
            nameof(Shape.WriteRead) => (shapes.Length > 1 ? "reads registers" : "writes and reads in one transfer", "be exchanging"),
            nameof(Shape.SelectBlock) => ("changes its I2C address", "select blocks"),
            _ => plainest == Shape.Read ? ("reads from its device", "be readable") : ("sets its own time-outs", "read with one"),
        };
        throw Misuse.MissingCapability.Because($"'{_logic.Name}' {does}, so its connection must {must}, but '{Connection.Type.Name}' has no '{plainest.Text}'");
    }
}
