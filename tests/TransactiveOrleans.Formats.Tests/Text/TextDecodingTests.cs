using System.Text;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Text;

public class TextDecodingTests
{
    [Fact]
    public void A_code_page_counts_only_for_a_file_that_is_not_Unicode()
    {
        var central = TextDecoding.FindEncoding("windows-1250");
        var legacy = new InputFile("a", [0xA3, 0xF3, (byte)'d', 0x9F, 0x80]);
        Assert.True(TextDecoding.NeedsCodePage(legacy));
        Assert.Equal("Łódź€", TextDecoding.Decode(legacy, central));
        Assert.Equal("£ódŸ€", TextDecoding.Decode(legacy));
        Assert.Equal("Łódź", TextDecoding.Decode(new InputFile("a", Encoding.UTF8.GetBytes("Łódź")), central));
    }

    [Theory]
    [InlineData("1250", 1250)]
    [InlineData(" Shift_JIS ", 932)]
    [InlineData("UTF-8", 65001)]
    [InlineData("iso-8859-1", 28591)]
    [InlineData("latin1", 28591)]
    [InlineData("klingon", null)]
    [InlineData("99999", null)]
    public void An_encoding_is_found_by_name_or_number(string name, int? codePage) =>
        Assert.Equal(codePage, TextDecoding.FindEncoding(name)?.CodePage);
}
