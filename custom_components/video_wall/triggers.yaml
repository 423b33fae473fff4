sentence:
