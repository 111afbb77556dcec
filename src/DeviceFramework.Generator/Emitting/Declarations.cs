using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>One way into a member: a method, or an accessor of a property, indexer or event.</summary>
/// <param name="Member">The member.</param>
/// <param name="Returns">Whether it has a result.</param>
/// <param name="On">The same access on another object, as a statement.</param>
internal sealed record Access(Member Member, bool Returns, Func<string, string> On);

/// <summary>Declares members that mirror the user's, or that implement a known shape.</summary>
internal static class Declarations
{
    /// <summary>A member is as public as the types in its signature allow.</summary>
    public static string Accessibility(Visibility signature, Shell shell)
    {
        if (signature >= shell.Visibility)
        {
            return "public";
        }

        return signature == Visibility.Internal ? "internal" : "private";
    }

    /// <summary>The modifiers of a member of the aggregate itself, which may override one of its base class.</summary>
    public static string Modifiers(Member member, Shell shell) =>
        shell.Overridden(member) is null ? Accessibility(member.Visibility, shell) : "public override";

    public static string List(IEnumerable<Parameter> parameters) => string.Join(", ", parameters.Select(parameter => parameter.Declaration));

    /// <summary>Declares a member like <paramref name="member"/>, with <paramref name="body"/> for each way into it.</summary>
    public static void Mirror(this CodeWriter writer, string modifiers, Member member, Action<Access> body)
    {
        string constraints = modifiers.EndsWith("override", StringComparison.Ordinal) ? "" : member.Constraints;
        string start = $"{modifiers} {(member.IsUnsafe ? "unsafe " : "")}{member.ReturnModifier}{member.Type}";
        string arguments = string.Join(", ", member.Parameters.Select(parameter => parameter.Argument));
        string result = member.ReturnModifier.Length > 0 ? "return ref " : "return ";
        string Place(string target) => member.Kind == MemberKind.Indexer ? $"{target}[{arguments}]" : $"{target}.{member.Identifier}";
        void Accessor(string header, bool returns, Func<string, string> on) => writer.Method(header, () => body(new Access(member, returns, on)));

        writer.Gap();
        writer.Lines(member.Preamble);
        if (member.Kind == MemberKind.Method)
        {
            string name = member.Identifier + (member.TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", member.TypeParameters)}>");
            bool returns = member.Type != "void";
            Accessor($"{start} {name}({List(member.Parameters)}){constraints}", returns, target => $"{(returns ? result : "")}{target}.{name}({arguments});");
        }
        else if (member.Kind == MemberKind.Event)
        {
            writer.Block($"{modifiers} event {member.Type} {member.Identifier}", () =>
            {
                Accessor("add", false, target => $"{Place(target)} += value;");
                Accessor("remove", false, target => $"{Place(target)} -= value;");
            });
        }
        else
        {
            writer.Block($"{start} {(member.Kind == MemberKind.Indexer ? $"this[{List(member.Parameters)}]" : member.Identifier)}", () =>
            {
                if (member.CanGet)
                {
                    Accessor("get", true, target => $"{result}{Place(target)};");
                }

                if (member.CanSet)
                {
                    Accessor("set", false, target => $"{Place(target)} = value;");
                }
            });
        }
    }

    /// <summary>
    /// The header that implements <paramref name="shape"/>, with our parameter names and the interface's own nullability.
    /// It is never an explicit implementation, which nanoCLR fails to find under a <c>global::</c> name.
    /// </summary>
    public static string Header(Shape shape, Member? listed = null, string modifiers = "public")
    {
        string? parameters = listed is null || shape.Parameters is null
            ? shape.Parameters
            : string.Join(", ", listed.Parameters.Zip(shape.Arguments.Split([", "], StringSplitOptions.None), (parameter, name) => $"{parameter.Type} {name}"));
        return $"{modifiers} {shape.Returns} {shape.Name}{(parameters is null ? "" : $"({parameters})")}";
    }

    /// <summary>Implements <paramref name="shape"/> as one expression.</summary>
    public static void Implement(this CodeWriter writer, Shape shape, string expression, Member? listed = null, string modifiers = "public")
    {
        writer.Line($"{Header(shape, listed, modifiers)} => {expression};");
        writer.Gap();
    }
}
