namespace TransactiveOrleans.Web.Live;

/// <summary>How new an answer has to be.</summary>
/// <param name="Revision">Of the thing read, as the asker knows it. An answer read at this revision is current.</param>
/// <param name="Rest">An answer that is behind still serves for this long after it arrived.</param>
/// <param name="OwnRevision">That of the asker's own last change. An answer from before it never serves.</param>
internal readonly record struct Freshness(long Revision, TimeSpan Rest, long OwnRevision = 0);

/// <param name="IsBehind">Whether asking again later will give a newer answer.</param>
internal readonly record struct SharedAnswer<T>(Task<T> Value, bool IsBehind);

/// <summary>The latest answer to each question that a tab of this node has asked, so that ten tabs cost what one does.</summary>
internal sealed class SharedReads : IDisposable
{
    private const int MostAnswers = 200;
    private static readonly TimeSpan KeptUnused = TimeSpan.FromMinutes(1);

    private readonly Dictionary<object, Answer> _answers = [];
    private readonly TimeProvider _clock;
    private readonly ITimer _sweeper;

    public SharedReads(TimeProvider clock)
    {
        _clock = clock;
        _sweeper = clock.CreateTimer(_ => ForgetUnused(), null, KeptUnused, KeptUnused);
    }

    /// <param name="question">Equal questions share an answer.</param>
    /// <param name="read">Is given the last answer, if there is one, so that it can fetch only what is new.</param>
    public SharedAnswer<T> Ask<T>(object question, Freshness freshness, Func<T?, Task<T>> read)
        where T : class
    {
        lock (_answers)
        {
            var answer = _answers.GetValueOrDefault(question);
            if (answer is null || !Serves(answer, freshness))
            {
                var last = answer?.Value is Task<T> { IsCompletedSuccessfully: true } done ? done.Result : null;
                answer = _answers[question] = Start(freshness.Revision, () => read(last));
            }

            answer.Used = _clock.GetTimestamp();
            if (_answers.Count > MostAnswers)
            {
                _answers.Remove(_answers.MinBy(pair => pair.Value.Used).Key);
            }

            return new SharedAnswer<T>((Task<T>)answer.Value, IsBehind: answer.Revision < freshness.Revision);
        }
    }

    public void Dispose() => _sweeper.Dispose();

    private Answer Start<T>(long revision, Func<Task<T>> read)
    {
        var answer = new Answer { Revision = revision };

        // Off the asker's circuit, whose renders would otherwise hold up every tab that shares the answer.
        answer.Value = Task.Run(async () =>
        {
            var value = await read();
            answer.Arrived = _clock.GetTimestamp();
            return value;
        });
        return answer;
    }

    private bool Serves(Answer answer, Freshness freshness) => answer.Value switch
    {
        _ when answer.Revision < freshness.OwnRevision => false,
        { IsCompleted: false } => true,
        { IsCompletedSuccessfully: false } => false,
        _ => answer.Revision >= freshness.Revision || _clock.GetElapsedTime(answer.Arrived) < freshness.Rest,
    };

    private void ForgetUnused()
    {
        lock (_answers)
        {
            foreach (var (question, answer) in _answers)
            {
                if (_clock.GetElapsedTime(answer.Used) > KeptUnused)
                {
                    _answers.Remove(question);
                }
            }
        }
    }

    private sealed class Answer
    {
        public Task Value { get; set; } = Task.CompletedTask;

        public long Revision { get; init; }

        public long Arrived { get; set; }

        public long Used { get; set; }
    }
}
