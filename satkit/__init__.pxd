from satkit.kernel.candidates cimport Candidates
from satkit.kernel.editor cimport Editor
from satkit.kernel.hooks cimport Decision, Deletion, Observer, Phase, Preprocessor, Restart
from satkit.kernel.state cimport State
from satkit.kernel.views cimport Conflict, View
from satkit.toolkit.arrays cimport FloatArray, IntArray
from satkit.toolkit.average cimport MovingAverage
from satkit.toolkit.heap cimport ScoreHeap
from satkit.toolkit.queue cimport MoveToFrontQueue
from satkit.toolkit.random cimport Random
