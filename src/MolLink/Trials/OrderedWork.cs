using System.Collections.Concurrent;

namespace MolLink.Trials;

/// <summary>
/// Works on items in parallel and hands the results over in order, so that threads never change an answer.
/// </summary>
internal static class OrderedWork
{
    // Enough to keep threads busy behind a slow item, and few enough to bound memory.
    private const int AheadPerThread = 3;

    /// <summary>
    /// Ends early when cancelled. Leaving the loop stops the work that is under way, and waits for it.
    /// </summary>
    public static IEnumerable<TResult> Map<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, CancellationToken, TResult> work,
        int threads,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var queue = new BlockingCollection<Action>();
        Queue<Task<TResult>> pending = [];
        List<Thread> workers = [];
        try
        {
            using IEnumerator<TItem> next = items.GetEnumerator();
            while (true)
            {
                while (pending.Count < threads * AheadPerThread && !stop.IsCancellationRequested && next.MoveNext())
                {
                    TItem item = next.Current;
                    var result = new TaskCompletionSource<TResult>();
                    pending.Enqueue(result.Task);
                    queue.Add(() => Complete(result, () => work(item, stop.Token), stop.Token), CancellationToken.None);
                    if (workers.Count < threads)
                    {
                        workers.Add(StartWorker(queue.GetConsumingEnumerable(CancellationToken.None)));
                    }
                }

                if (!pending.TryDequeue(out Task<TResult>? oldest) || WasStopped(oldest, cancellation))
                {
                    yield break;
                }

                yield return oldest.GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
            queue.CompleteAdding();
            workers.ForEach(worker => worker.Join());
        }
    }

    private static void Complete<TResult>(
        TaskCompletionSource<TResult> result,
        Func<TResult> work,
        CancellationToken stop
    )
    {
        try
        {
            stop.ThrowIfCancellationRequested();
            result.SetResult(work());
        }
        catch (Exception fault)
        {
            result.SetException(fault);
        }
    }

    // Its own threads, since the pool is slow to add one and a caller's pool may be busy.
    private static Thread StartWorker(IEnumerable<Action> jobs)
    {
        var worker = new Thread(() =>
        {
            foreach (Action job in jobs)
            {
                job();
            }
        })
        {
            IsBackground = true,
            Name = "MolLink worker",
        };
        worker.Start();
        return worker;
    }

    private static bool WasStopped(Task task, CancellationToken cancellation)
    {
        Task.WaitAny([task], CancellationToken.None);
        return cancellation.IsCancellationRequested && task.Exception?.InnerException is OperationCanceledException;
    }
}
