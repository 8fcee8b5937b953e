Minimize
 cost: 3 oats + 4 rice + 9 beans + 2.5 milk + 6 fish
Subject To
 protein: 2 oats + 1 rice + 7 beans + 3 milk + 8 fish >= 10
 balance: 2 oats + 3 rice - 4 fish <= 1
 staple: oats + rice = 1
 pair: milk + fish <= 1
 side: beans - rice <= 0
Binary
 oats rice beans milk fish
End
