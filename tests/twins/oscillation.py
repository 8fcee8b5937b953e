"""TS_Oscillation as the paper's pseudocode has it: an argmax a move, on copies of x."""

import numpy as np


class Oscillation:
    """Procedures return a list of moves; `walk` makes them and notes each value and load."""

    def __init__(self, problem, u, variant, tenure, patience=2, depth=1, tabu_update="last"):
        self.c, self.a, self.b = problem
        self.u, self.variant, self.tenure, self.patience = u, variant, tenure, patience
        self.depth, self.tabu_update = depth, tabu_update
        self.x = np.zeros(len(self.c), bool)
        self.best, self.nothing = self.x.copy(), self.x.copy()
        self.added, self.dropped = np.zeros((2, len(self.c)), int)
        self.path, self.swing, self.entries = [], [], []

    def slack(self, x):
        return self.b - self.a @ x

    def after(self, moves):
        x = self.x.copy()
        x[moves] ^= True
        return x

    def worth(self, moves):
        x = self.after(moves)
        return self.c @ x if (self.slack(x) >= 0).all() else -1

    def walk(self, moves):
        for j in moves:
            (self.dropped if self.x[j] else self.added)[j] += 1
            self.x[j] ^= True
            self.swing.append(j)
            self.path.append((self.c @ self.x, (self.a @ self.x / self.b).max()))
        if self.worth([]) > self.c @ self.best:
            self.best = self.x.copy()

    def extremity(self):
        self.entries += (self.swing if self.tabu_update == "all" else self.swing[-1:]) or [None]
        self.swing = []
        recent = self.entries[max(len(self.entries) - self.tenure, 0) :]
        return np.array([j in recent for j in range(len(self.c))])

    def ts_add(self, moves, score, tabu):
        while True:
            x = self.after(moves)
            free = ~x & ~self.x & ~tabu & (self.a <= self.slack(x)[:, None]).all(axis=0)
            if not free.any():
                return moves
            moves = [*moves, np.where(free, score, -np.inf).argmax()]

    def ts_project(self, moves, u, tabu):
        while (slack := self.slack(x := self.after(moves))).min() < 0:
            free = x & self.x & ~tabu
            if not free.any():
                if u is not None:
                    break
                free = x
            cost = (np.maximum(-slack, 0) if u is None else u) @ self.a / self.c
            moves = [*moves, np.where(free, cost, -np.inf).argmax()]
        return moves

    def aspiring(self, procedure, moves, rule, tabu):
        unhindered = procedure(moves, rule, self.nothing)
        if self.worth(unhindered) > self.c @ self.best:
            return unhindered
        return procedure(moves, rule, tabu)

    def complement(self, subset, tabu, aspire=True):
        chosen, score = [], -(self.u @ self.a / self.c)
        for j in np.flatnonzero(subset):
            step, rule = (self.ts_add, score) if self.x[j] else (self.ts_project, self.u)
            moves = self.aspiring(step, [j], rule, tabu) if aspire else step([j], rule, tabu)
            if self.worth(moves) > self.worth(chosen):
                chosen = moves
        self.walk(chosen)

    def ts_infeasible_add(self, k, tabu):
        row = k % len(self.b) if self.variant == "TS2" else self.slack(self.x).argmax()
        moves, refused = [], self.nothing.copy()
        while (free := ~self.after(moves) & ~tabu & ~refused).any():
            j = np.where(free, self.c, -1).argmax()
            slack = self.slack(self.after([*moves, j]))
            if (self.u @ slack if self.variant == "TS1" else slack[row]) >= 0:
                moves.append(j)
            else:
                refused[j] = True
        self.walk(moves)

    def ts_drop(self, tabu):
        slack = self.slack(self.x)
        if (free := self.x & ~tabu).any():
            cost = self.a[(slack / self.b).argmin()] / self.c
            self.walk([np.where(free, cost, -1).argmax()])
        elif self.x.any():
            ratio = (self.c @ self.x - self.c) / (slack.sum() + self.a.sum(axis=0))
            self.walk([np.where(self.x, ratio, np.inf).argmin()])

    def use_frequencies(self, intensify, diversification):
        moved, fixed = self.added + self.dropped, self.nothing.copy()
        ranked = np.argsort(-moved if intensify else moved, kind="stable")
        fixed[ranked[: max(len(self.c) // 10, 1)]] = True
        if intensify:
            self.walk([*np.flatnonzero(self.x & ~self.best), *np.flatnonzero(~self.x & self.best)])
        elif diversification == "flip":
            self.walk(np.flatnonzero(fixed))
            self.walk(self.ts_project([], None, fixed))
        self.complement(~fixed, fixed, aspire=False)

    def run(self, iterations, start="ratio", diversification="hold"):
        tabu, idle, intensify = self.nothing, 0, True
        score = self.c if start == "profit" else self.c / (self.u @ self.a)
        self.walk(self.ts_add([], score, tabu))
        for k in range(iterations):
            before = self.c @ self.best
            self.walk(self.aspiring(self.ts_add, [], self.c, tabu))
            self.complement(self.x, tabu)
            if self.variant != "TS0":
                self.ts_infeasible_add(k, tabu)
            tabu = self.extremity()
            self.walk(self.aspiring(self.ts_project, [], None, tabu))
            self.complement(~self.x, tabu)
            for _ in range(self.depth):
                self.ts_drop(tabu)
            tabu = self.extremity()
            idle = 0 if self.c @ self.best > before else idle + 1
            if idle == self.patience:
                self.use_frequencies(intensify, diversification)
                idle, intensify = 0, not intensify
        return self
