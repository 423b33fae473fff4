"""What is wanted, of one unit or many, and how it ends.

Start with `rules`: it says what states there are, and which request wins. A `Request`
stands for one call from outside, or for all the calls of one scene. The line's
`Dispatcher` owns it. What it wants of each unit waits as a `Job` in that unit's
`JobQueue`, and `together` has several units act at the same moment.

Nothing here knows a model or sends a byte. `unit/writer.py` carries the jobs out.
"""
