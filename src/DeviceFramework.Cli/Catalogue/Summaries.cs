using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace DeviceFramework.Cli;

/// <summary>The first sentence of each doc comment in a driver, from the XML file beside its assembly.</summary>
internal sealed partial class Summaries
{
    private readonly ILookup<string, XElement> _members;

    public Summaries(Driver driver)
    {
        string path = Path.ChangeExtension(driver.Logic.Assembly.Location, ".xml");
        _members = (File.Exists(path) ? XDocument.Load(path).Descendants("member") : []).ToLookup(member => member.Attribute("name")!.Value[2..]);
    }

    public string Of(MemberInfo member)
    {
        string text = string.Concat(_members[IdOf(member)].Elements("summary").Nodes().Select(TextOf));
        return SentenceEnd().Split(Blanks().Replace(text, " ").Trim())[0];
    }

    private static string IdOf(MemberInfo member) => member switch
    {
        Type type => type.FullName!.Replace('+', '.').Replace('&', '@'),
        MethodInfo method when method.GetParameters() is [_, ..] parameters =>
            $"{IdOf(method.DeclaringType!)}.{method.Name}({string.Join(',', parameters.Select(parameter => IdOf(parameter.ParameterType)))})",
        _ => $"{IdOf(member.DeclaringType!)}.{member.Name}",
    };

    // An empty element is a reference, such as <see cref="M:Chip.Read(System.Int32)"/>.
    private static string TextOf(XNode node) => node switch
    {
        XElement { IsEmpty: true, FirstAttribute: { } target } => target.Value.Split('(')[0].Split('.', ':')[^1],
        XElement element => element.Value,
        XText text => text.Value,
        _ => "",
    };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"(?<=\.) (?=[A-Z])")]
    private static partial Regex SentenceEnd();
}
