using System.IO.Compression;
using System.Xml;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Workbooks;

/// <summary>Reads the values that an .xlsx or .ods workbook has stored. No formula is worked out, and no link followed.</summary>
/// <remarks>
/// The parts are read directly because an empty cell means "the default" in a table of agents,
/// so a formula that failed, or was never worked out, must not look like one.
/// </remarks>
internal sealed class Workbook(string fileName, ZipArchive archive)
{
    private const int DeepestElement = 64;

    private readonly HashSet<ZipArchiveEntry> _opened = [];

    public static Sheet[] Read(InputFile file)
    {
        try
        {
            using var archive = Zip.Open(file, ifTooLarge: "save the sheet that you need as CSV");
            return new Workbook(file.Name, archive).Sheets();
        }
        catch (Exception error) when (Zip.IsDamage(error) || error is XmlException or FormatException or OverflowException)
        {
            throw TableFile.Refusal(
                file.Name,
                "it is damaged, or is not an .xlsx or .ods workbook; open it in a spreadsheet and save it again as .xlsx or CSV");
        }
    }

    /// <summary>Stops at each element within the present one, or within the document where none has been read yet.</summary>
    public static IEnumerable<string> Within(XmlReader xml)
    {
        var depth = xml.ReadState == ReadState.Initial ? -1 : xml.Depth;
        var isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.Depth <= DeepestElement ? xml.LocalName : throw new InvalidDataException();
            }
        }
    }

    private Sheet[] Sheets()
    {
        if (archive.GetEntry(OpenDocument.Content) is not null)
        {
            using var content = Open(OpenDocument.Content);
            return new OpenDocument(fileName, content).Sheets();
        }

        var bookPath = Relations("").Find(relation => relation.Is("officeDocument"))?.Path ?? throw new InvalidDataException();
        var relations = Relations(bookPath);
        var listed = new List<(Sheet Sheet, string? Id)>();
        var countsFrom1904 = false;
        using (var xml = Open(bookPath))
        {
            foreach (var element in Within(xml))
            {
                countsFrom1904 |= element == "workbookPr" && xml.GetAttribute("date1904") is ("1" or "true");
                if (element == "sheet")
                {
                    var sheet = new Sheet(fileName, [])
                    {
                        Name = SheetReader.Unescaped(xml.GetAttribute("name") ?? ""),
                        IsHidden = xml.GetAttribute("state") is not (null or "visible"),
                    };
                    listed.Add((sheet, RelationId(xml)));
                }
            }
        }

        var reader = new SheetReader(countsFrom1904);
        ReadPart(relations.Find(relation => relation.Is("sharedStrings")), reader.ReadSharedStrings);
        ReadPart(relations.Find(relation => relation.Is("styles")), reader.ReadStyles);
        var byId = relations.ToLookup(relation => relation.Id);
        var sheets = new List<Sheet>();
        foreach (var (sheet, id) in listed)
        {
            var relation = byId[id].FirstOrDefault() ?? throw new InvalidDataException();
            ReadPart(relation.Is("worksheet") ? relation : null, xml =>
                sheets.Add(sheet with { Rows = reader.ReadRows(xml, sheet.Place) }));
        }

        return [.. sheets];
    }

    /// <summary>The attribute's namespace differs between the strict and the transitional form of the standard.</summary>
    private static string? RelationId(XmlReader xml)
    {
        string? id = null;
        while (xml.MoveToNextAttribute())
        {
            id = xml.LocalName == "id" ? xml.Value : id;
        }

        return id;
    }

    /// <summary>A part's path from the root, without the steps ./ and ../ and without escapes such as %20.</summary>
    private static string Resolved(string path)
    {
        var steps = new Stack<string>();
        foreach (var step in Uri.UnescapeDataString(path).Split('/', '\\').Where(step => step is not ("" or ".")))
        {
            if (step == "..")
            {
                steps.TryPop(out _);
            }
            else
            {
                steps.Push(step);
            }
        }

        return string.Join('/', steps.Reverse());
    }

    /// <summary>The parts that a part refers to; with an empty path, those of the package.</summary>
    private List<Relation> Relations(string path)
    {
        var folder = path[..(path.LastIndexOf('/') + 1)];
        using var xml = Open($"{folder}_rels/{path[folder.Length..]}.rels");
        return
        [
            .. Within(xml).Where(element => element == "Relationship").Select(_ =>
            {
                var target = xml.GetAttribute("Target") ?? "";
                return new Relation(
                    xml.GetAttribute("Id"),
                    xml.GetAttribute("Type") ?? "",
                    Resolved(target.StartsWith('/') ? target : folder + target));
            }),
        ];
    }

    private void ReadPart(Relation? relation, Action<XmlReader> read)
    {
        if (relation is not null)
        {
            using var xml = Open(relation.Path);
            read(xml);
        }
    }

    /// <summary>
    /// Opens a part. Each is read once, or a small file could pass the limit on its size by naming one over and over.
    /// </summary>
    private XmlReader Open(string path)
    {
        var entry = archive.GetEntry(path)
            ?? archive.Entries.FirstOrDefault(entry => Resolved(Zip.PathOf(entry)).Equals(path, StringComparison.OrdinalIgnoreCase));
        return entry is not null && _opened.Add(entry)
            ? XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true, DtdProcessing = DtdProcessing.Prohibit })
            : throw new InvalidDataException();
    }

    private sealed record Relation(string? Id, string Type, string Path)
    {
        public bool Is(string type) => Type.EndsWith($"/{type}", StringComparison.Ordinal);
    }
}
