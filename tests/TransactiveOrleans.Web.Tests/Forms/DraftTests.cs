using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Web.Forms;

namespace TransactiveOrleans.Web.Tests.Forms;

public sealed class DraftTests
{
    [Theory]
    [InlineData(" 12.5 ", 12.5)]
    [InlineData("12,5", 12.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("−3", -3)]
    [InlineData("1e-3", 0.001)]
    public void Numbers_are_read_as_people_type_them(string text, double number) => Assert.Equal(number, TypedNumber.Read(text));

    [Theory]
    [InlineData("1,000", "could mean 1000 or 1.000")]
    [InlineData("1,000.5", "no unit or thousands marks")]
    [InlineData("5 kW", "not a number")]
    [InlineData("NaN", "not a number")]
    [InlineData("1e999", "not a number")]
    public void What_is_unclear_is_refused(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => TypedNumber.Read(text)).Message);

    [Theory]
    [InlineData("0 0\n10 1.5")]
    [InlineData("0,0\r\n10,1.5\r\n")]
    [InlineData("0, 0\n\n10, 1.5")]
    [InlineData("0\t0\n10\t1,5")]
    [InlineData("0;0\n10; 1,5")]
    public void Points_are_read_however_they_were_pasted(string text)
    {
        var draft = new CurveDraft(null) { Shape = CurveShape.Points, Points = text };

        Assert.Equal(new PiecewiseCurve([new(0, 0), new(10, 1.5)]), draft.Read(FieldType.Cost));
    }

    [Fact]
    public void Retyping_every_field_as_it_is_shown_changes_nothing()
    {
        var scenario = SyntheticMarket.Generate(300, seed: 1);
        foreach (var agent in scenario.Agents)
        {
            var draft = new AgentDraft(agent, hasRun: false);
            Array.ForEach(draft.Fields, field => field.IsTouched = true);

            var typed = draft.Read(agent.Kind.Blank(agent.Id), scenario.Settings, scenario.Profiles, round: 0);

            Assert.Empty(typed.Problems);
            Assert.Equal(agent, typed.Agent);
        }
    }

    [Fact]
    public void A_window_too_short_for_what_is_still_needed_is_refused()
    {
        var car = new Deferrable("car") { Energy = 12, Max = 3, Until = 10 };
        var draft = new AgentDraft(car, hasRun: true);
        var until = draft.Fields.Single(field => field.Field.Name == "until");
        until.Text = "5";
        until.IsTouched = true;

        var typed = draft.Read(car, new MarketSettings(), Profiles.None, round: 2);

        Assert.Equal("energy", Assert.Single(typed.Problems).Field);
        Assert.Equal("until", Assert.Single(typed.Changes).Name);
    }
}
