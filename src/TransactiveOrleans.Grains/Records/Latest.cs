namespace TransactiveOrleans.Grains.Records;

/// <summary>Keeps the value that was asked for last, so that callers who want the same one share a single read.</summary>
internal sealed class Latest<T>
{
    private readonly Lock _lock = new();
    private long _key;
    private Task<T>? _value;

    public Task<T> Get(long key, Func<Task<T>> read)
    {
        lock (_lock)
        {
            if (_value is null or { IsFaulted: true } || _key != key)
            {
                _key = key;
                _value = Task.Run(read);
            }

            return _value;
        }
    }

    public void Forget()
    {
        lock (_lock)
        {
            _value = null;
        }
    }
}
