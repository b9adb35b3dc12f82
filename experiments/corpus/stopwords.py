"""English and German words, and Chinese characters, that say nothing of a text's subject."""

_ENGLISH = """
a about above across after again against all almost along already also although always am among
an and another any anyone anything are aren't around as at be became because become becomes been
before being below between both but by can can't cannot could couldn't did didn't do does doesn't
doing don't done down during each eg either else enough etc even ever every few for from further
get gets getting got had hadn't has hasn't have haven't having he he'd he'll her here hers herself
him himself his how however i i'd i'll i'm i've ie if in instead into is isn't it its itself just
least less let many may maybe me might more most much must my myself neither never no nor not now
of off often on once one only onto or other others otherwise our ours ourselves out over own per
perhaps quite rather really same several shall she she'd she'll should shouldn't since so some
someone something sometimes still such than that the their theirs them themselves then there
therefore these they they'd they'll they're they've this those though through throughout thus to
too toward towards under unless until up upon us very via was wasn't we we'd we'll we're we've
well were weren't what whatever when where whereas whether which while who whom whose why will
with within without won't would wouldn't yet you you'd you'll you're you've your yours yourself
"""

_GERMAN = """
ab aber alle allem allen aller alles als also am an andere anderen anderer anderes auch auf aus
bei beim bereits bin bis bist bzw da dabei dadurch dafür daher damit dann daran darauf darum das
dass davon dazu dein deine dem den denen denn der deren des deshalb dessen dich die dies diese
diesem diesen dieser dieses dir doch dort du durch ein eine einem einen einer eines einige er es
etwa etwas euch euer für ganz gegen gibt habe haben hat hatte hatten hätte hier ich ihm ihn ihnen
ihr ihre ihrem ihren ihrer ihres im immer in ins ist ja jede jedem jeden jeder jedes jedoch jetzt
kann kein keine keinem keinen keiner können könnte könnten man mehr mein meine meinen meiner mich
mir mit muss müssen nach nein nicht nichts noch nun nur ob oder ohne schon sehr sei sein seine
seinem seinen seiner seit selbst sich sie sind so soll sollen sollte sollten sondern sowie um und
uns unser unsere unseren unserer unter über viel viele vom von vor war waren warum was wäre weil
welche welchem welchen welcher welches wenn wer werde werden wie wieder will wir wird wo wollen
worden wurde wurden während würde würden zu zum zur zwar zwischen
"""

STOP_WORDS = {"english": frozenset(_ENGLISH.split()), "german": frozenset(_GERMAN.split())}

# Particles and pronouns, simplified and traditional. Characters that are common inside content
# words (在 in 存在, 有 in 有效) are not here.
STOP_CHARACTERS = "的了是和與与或也都很這这那我你妳他她它們们嗎吗呢吧啊之而但"
