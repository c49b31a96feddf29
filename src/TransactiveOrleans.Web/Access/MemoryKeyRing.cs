using System.Collections.Concurrent;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace TransactiveOrleans.Web.Access;

/// <summary>Holds Blazor's data-protection keys for the life of the process, in place of files in the home folder.</summary>
/// <remarks>
/// They only seal what a page hands to its own circuit, which dies with the process too. They are not made from the
/// token, as sessions are: whoever knows them can have a circuit run any component with any parameters.
/// </remarks>
internal sealed class MemoryKeyRing : IXmlRepository
{
    private readonly ConcurrentQueue<XElement> _keys = new();

    public IReadOnlyCollection<XElement> GetAllElements() => [.. _keys.Select(key => new XElement(key))];

    public void StoreElement(XElement element, string friendlyName) => _keys.Enqueue(new XElement(element));
}
